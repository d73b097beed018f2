// Radios that sign in as real ones do: they repeat a datagram that gets no answer, and come back after Retry-After.
// They stand behind one proxy, which has one UDP socket and keeps its HTTP connections.
import dgram from 'node:dgram';
import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { answerTo, subscribeRequest } from './radios.js';

const CONNECTIONS = 128;
// RFC 3261 §17.1.2.2
const [T1, T2, TIMER_F] = [500, 4000, 32_000];

/** A client that costs little, since it shares the cores with the server. Gives `{ status, body }`. */
async function openHttp(port) {
  const [idle, queued] = [[], []];
  const open = async () => {
    const socket = connect(port, '127.0.0.1').setEncoding('latin1');
    let [text, answered] = ['', undefined];
    const send = ([request, resolve]) => {
      answered = resolve;
      socket.write(request);
    };
    socket.on('data', (chunk) => {
      const end = (text += chunk).indexOf('\r\n\r\n') + 4;
      if (end < 4 || text.length < end + Number(/content-length: (\d+)/i.exec(text)[1])) return;
      answered({ status: Number(text.slice(9, 12)), body: text.slice(end) });
      text = '';
      if (queued.length > 0) send(queued.shift());
      else idle.push(send);
    });
    await once(socket, 'connect');
    idle.push(send);
    return socket;
  };
  const sockets = await Promise.all(Array.from({ length: CONNECTIONS }, open));
  return {
    get: (path, token) =>
      new Promise((resolve) => {
        const request = `GET /xcap-root/${path} HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer ${token}\r\n\r\n`;
        if (idle.length > 0) idle.shift()([request, resolve]);
        else queued.push([request, resolve]);
      }),
    close: () => sockets.forEach((socket) => socket.destroy()),
  };
}

export async function openFleet({ port, sipPort }) {
  const [answers, notified] = [new Map(), new Map()];
  const figures = { sentAway: [], answerMs: [], timeouts: 0 };
  const socket = dgram.createSocket({ type: 'udp4', recvBufferSize: 8 << 20 }).on('message', (bytes) => {
    const text = bytes.toString();
    const n = Number(/^Call-ID: call-(\d+)/m.exec(text)[1]);
    if (!text.startsWith('NOTIFY')) return answers.get(`${n} ${/^CSeq: (\d+)/m.exec(text)[1]}`)?.(text);
    socket.send(answerTo(text), sipPort, '127.0.0.1');
    notified.get(n)?.(text);
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${socket.address().port}`;

  const transact = (key, request) =>
    new Promise((resolve) => {
      const start = performance.now();
      let timer;
      const end = (text) => {
        clearTimeout(timer);
        answers.delete(key);
        figures.answerMs.push(performance.now() - start);
        resolve(text);
      };
      const send = (pause) => {
        if (performance.now() - start > TIMER_F) return end(undefined);
        socket.send(request, sipPort, '127.0.0.1');
        timer = setTimeout(send, pause, Math.min(2 * pause, T2));
      };
      answers.set(key, end);
      send(T1);
    });

  /** Gives the first NOTIFY. */
  const subscribe = async (n, token, uris) => {
    const told = new Promise((resolve) => notified.set(n, resolve));
    for (let sequence = 1; ; sequence++) {
      const answer = await transact(`${n} ${sequence}`, subscribeRequest(address, n, token, uris, sequence));
      if (answer?.startsWith('SIP/2.0 200')) return told.finally(() => notified.delete(n));
      if (!answer) figures.timeouts++;
      else if (!answer.startsWith('SIP/2.0 503')) throw new Error(`radio ${n} got ${answer}`);
      else {
        const seconds = Number(/^Retry-After: (\d+)/m.exec(answer)[1]);
        figures.sentAway.push(seconds);
        await sleep(1000 * seconds);
      }
    }
  };

  const http = await openHttp(port);
  return { subscribe, get: http.get, figures, close: () => [http.close(), socket.close()] };
}
