// One socket stands for the proxy in front of all radios. It answers each NOTIFY.
import dgram from 'node:dgram';
import { once } from 'node:events';
import { userId } from './load.js';

const PATIENCE_MS = 120_000;

const bodyOf = (token, uris) => `--part
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-access-token><mcpttString>${token}</mcpttString></mcptt-access-token></mcptt-Params></mcpttinfo>
--part
Content-Type: application/resource-lists+xml

<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>${uris.map((uri) => `<entry uri="${uri}"/>`).join('')}</list></resource-lists>
--part--
`;

export function subscribeRequest(address, n, token, uris, sequence = 1) {
  const request = `SUBSCRIBE sip:cms@example.org SIP/2.0
Via: SIP/2.0/UDP ${address};rport;branch=z9hG4bK${n}.${sequence}
From: <${userId(n)}>;tag=${n}
To: <sip:cms@example.org>
Call-ID: call-${n}
CSeq: ${sequence} SUBSCRIBE
Contact: <sip:user${n}@${address}>
Event: xcap-diff
Content-Type: multipart/mixed;boundary=part

${bodyOf(token, uris)}`;
  return request.replaceAll('\n', '\r\n');
}

export const answerTo = (request) =>
  `SIP/2.0 200 OK\r\n${request.match(/^(?:Via|From|To|Call-ID|CSeq): .*$/gm).join('\r\n')}\r\nContent-Length: 0\r\n\r\n`;

export async function openRadios() {
  const [latest, waiting] = [new Map(), new Map()];
  const socket = dgram.createSocket({ type: 'udp4', recvBufferSize: 8 << 20 }).on('message', (bytes, { port }) => {
    const text = bytes.toString();
    if (!text.startsWith('NOTIFY')) return;
    socket.send(answerTo(text), port, '127.0.0.1');
    const n = Number(/^Call-ID: call-(\d+)/m.exec(text)[1]);
    latest.set(n, { text, time: performance.now() });
    waiting.get(n)?.();
  });
  await once(socket.bind(0, '127.0.0.1'), 'listening');
  const address = `127.0.0.1:${socket.address().port}`;

  /** When radio `n` got its latest NOTIFY, once that holds `words`. */
  const told = (n, words) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${userId(n)} was not told of ${words}`)), PATIENCE_MS);
      const look = () => {
        if (!latest.get(n)?.text.includes(words)) return;
        clearTimeout(timer);
        waiting.delete(n);
        resolve(latest.get(n).time);
      };
      waiting.set(n, look);
      look();
    });

  const subscribe = ({ sipPort }, n, token, uris) => {
    socket.send(subscribeRequest(address, n, token, uris), sipPort, '127.0.0.1');
  };

  return { subscribe, told, close: () => socket.close() };
}
