// Radios on a bad network, behind a proxy. They share no code with the server, and record all that they are told.
import { randomUUID } from 'node:crypto';
import dgram from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { parseXml } from '../support/conflict.js';
import { resourceList } from '../sip/subscriber.js';

const RETRANSMIT_MS = 250;
// A proxy would try the next node after about so long.
const TRIES_PER_NODE = 8;

function parse(bytes) {
  const [head, ...rest] = bytes.toString().split('\r\n\r\n');
  const [start, ...lines] = head.split('\r\n');
  const all = (name) => lines.filter((line) => line.startsWith(`${name}: `)).map((line) => line.slice(name.length + 2));
  return { start, lines, all, header: (name) => all(name)[0], body: rest.join('\r\n\r\n') };
}

function documentsIn(body) {
  const reports = body ? [...parseXml(body).documentElement.children] : [];
  const names = { sel: 'sel', previous: 'previous-etag', etag: 'new-etag' };
  const read = (report) => Object.entries(names).map(([key, name]) => [key, report.getAttribute(name) ?? undefined]);
  return reports.map((report) => Object.fromEntries(read(report)));
}

/**
 * Follows `collection` through the proxy. `network` has the proxy's `port`, `ports()` of the living nodes, and `drops()`,
 * which is asked about each datagram in either direction. `notifies` holds each NOTIFY that it accepted or put aside.
 */
export async function startRadio(network, collection, mode) {
  const radio = { collection, notifies: [], handovers: 0, dropped: 0 };
  const callId = randomUUID();
  const answers = new Map();
  let [socket, response, sequence, highest, to, routes] = [undefined, undefined, 0, 0, '<sip:cms@example.org>', []];

  const isLost = () => network.drops() && ++radio.dropped > 0;
  const send = (lines) => isLost() || socket.send(lines.join('\r\n'), network.port, '127.0.0.1');

  const onNotify = ({ lines, all, header, body }) => {
    const branch = /branch=([^;]*)/.exec(all('Via').at(-1))[1];
    if (!answers.has(branch)) {
      const number = parseInt(header('CSeq'));
      // RFC 3261 §12.2.2
      const isLate = number < highest;
      highest = Math.max(highest, number);
      radio.notifies.push({
        sequence: number,
        isLate,
        state: header('Subscription-State'),
        documents: documentsIn(body),
      });
      answers.set(branch, isLate ? '500 Out Of Order' : '200 OK');
    }
    const repeated = lines.filter((line) => /^(Via|From|To|Call-ID|CSeq):/.test(line));
    send([`SIP/2.0 ${answers.get(branch)}`, ...repeated, 'Content-Length: 0', '', '']);
  };

  // A socket that the radio has left stays bound and deaf, so that nothing is sent to a stranger's.
  const attach = async () => {
    const own = dgram.createSocket('udp4').on('message', (bytes) => {
      if (own !== socket || isLost()) return;
      const message = parse(bytes);
      if (message.start.startsWith('NOTIFY')) onNotify(message);
      else if (parseInt(message.header('CSeq')) === sequence && !/ 1\d\d /.test(message.start)) response = message;
    });
    onTestFinished(() => void own.close());
    await once(own.bind(0, '127.0.0.1'), 'listening');
    socket = own;
  };

  const request = async (port) => {
    const address = `127.0.0.1:${socket.address().port}`;
    const { type, body } = resourceList(collection);
    const lines = [
      `SUBSCRIBE sip:cms@127.0.0.1:${port} SIP/2.0`,
      `Via: SIP/2.0/UDP ${address};rport;branch=z9hG4bK${randomUUID()}`,
      ...routes.map((route) => `Route: ${route}`),
      ...['From: <sip:radio@example.org>;tag=r1', `To: ${to}`, `Call-ID: ${callId}`, `CSeq: ${++sequence} SUBSCRIBE`],
      ...[`Contact: <sip:radio@${address}>`, `Event: xcap-diff;diff-processing=${mode}`, 'Expires: 3600'],
      ...[`Content-Type: ${type}`, `Content-Length: ${body.length}`, '', body],
    ];
    response = undefined;
    // A first request that went to two nodes would make two dialogs.
    for (let tries = 0; !response && (tries < TRIES_PER_NODE || routes.length === 0); tries++) {
      send(lines);
      await sleep(RETRANSMIT_MS);
    }
    return response;
  };

  const subscribe = async () => {
    for (let attempt = 0; attempt < 60; attempt++) {
      const ports = network.ports();
      const answer = ports.length > 0 ? await request(ports[network.pick(ports.length)]) : await sleep(1000);
      if (answer?.start.includes(' 200 ')) return answer;
      if (answer && !/ (408|5\d\d) /.test(answer.start)) throw new Error(`${collection}: ${answer.start}`);
    }
    throw new Error(`${collection}: no node takes the SUBSCRIBE`);
  };

  await attach();
  const accepted = await subscribe();
  [to, routes] = [accepted.header('To'), accepted.all('Record-Route').reverse()];
  radio.handOver = async () => {
    radio.handovers++;
    await attach();
    await subscribe();
  };
  return radio;
}
