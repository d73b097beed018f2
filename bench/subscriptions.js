// What subscriptions cost, and how soon a change reaches its subscriber.
import dgram from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import { node } from '../test/support/client.js';
import { asAdministrator, auth, tokenOf } from './support/issuer.js';
import { expecting, pathOf, profileOf, quantile, userId } from './support/load.js';
import { scratchPath, startXdms } from './support/processes.js';

const [SUBSCRIPTIONS, CHANGES] = [10_000, 1000];
const settings = { store: scratchPath('xdms.db'), sipPort: 0, auth };

const put = async (server, path, body) => expecting(await server.put(path, body, asAdministrator), 200, 201).etag;
const setStatus = (server, n, status) => put(server, node(pathOf(server, n), '*/Status'), `<Status>${status}</Status>`);

async function forEachUser(action) {
  let next = 0;
  const worker = async () => {
    while (next < SUBSCRIPTIONS) await action(next++);
  };
  await Promise.all(Array.from({ length: 16 }, worker));
}

// One socket stands for the proxy in front of all radios. It answers each NOTIFY, and emits it under its Call-ID.
const notifications = new EventEmitter();
const socket = dgram.createSocket('udp4').on('message', (bytes, { port }) => {
  const text = bytes.toString();
  if (!text.startsWith('NOTIFY')) return;
  notifications.emit(/^Call-ID: (.*)$/m.exec(text)[1], text, performance.now());
  const repeated = text.match(/^(?:Via|From|To|Call-ID|CSeq): .*$/gm).join('\r\n');
  socket.send(`SIP/2.0 200 OK\r\n${repeated}\r\nContent-Length: 0\r\n\r\n`, port, '127.0.0.1');
});
await once(socket.bind(0, '127.0.0.1'), 'listening');

function notified(n) {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(`${userId(n)} got no NOTIFY`)), 10_000);
    notifications.once(`call-${n}`, (text, time) => (clearTimeout(timer), resolve({ text, time })));
  });
}

async function subscribe(server, n) {
  const token = await tokenOf(n);
  const body = `--part
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-access-token><mcpttString>${token}</mcpttString></mcptt-access-token></mcptt-Params></mcpttinfo>
--part
Content-Type: application/resource-lists+xml

<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="${server.auid}/users/${userId(n)}/"/></list></resource-lists>
--part--
`;
  const address = `127.0.0.1:${socket.address().port}`;
  const request = `SUBSCRIBE sip:cms@example.org SIP/2.0
Via: SIP/2.0/UDP ${address};rport;branch=z9hG4bK${n}
From: <${userId(n)}>;tag=${n}
To: <sip:cms@example.org>
Call-ID: call-${n}
CSeq: 1 SUBSCRIBE
Contact: <sip:user${n}@${address}>
Event: xcap-diff
Content-Type: multipart/mixed;boundary=part

${body}`;
  socket.send(request.replaceAll('\n', '\r\n'), server.sipPort, '127.0.0.1');
  if (!(await notified(n)).text.includes(pathOf(server, n)))
    throw new Error(`${userId(n)} was not told of the profile`);
}

/** The commit lies between the start of the PUT and its answer, so the time from the start is an upper bound. */
async function timeChange(server, n) {
  const start = performance.now();
  const [etag, { text, time }] = await Promise.all([setStatus(server, n, false), notified(n)]);
  if (!text.includes(`new-etag=${etag}`)) throw new Error(`${userId(n)} was not told of the change`);
  return time - start;
}

// Filled by another process, so that the subscriptions cannot use memory that the writes have freed.
const filler = await startXdms(settings);
await forEachUser((n) => put(filler, pathOf(filler, n), profileOf(n)));
await filler.stop();

const server = await startXdms(settings);
// The first writes wait for the threads that validate and commit to start.
for (const status of [false, true]) await setStatus(server, 0, status);
const before = server.memory();
await forEachUser((n) => subscribe(server, n));
console.log(`${SUBSCRIPTIONS} subscriptions add ${server.memory() - before} MB of resident memory`);

const times = [];
for (let n = 0; n < CHANGES; n++) times.push(await timeChange(server, n));
const at = (share) => `${quantile(times, share).toFixed(1)} ms`;
console.log(`from the start of a PUT to its NOTIFY, over ${CHANGES} changes: p50 ${at(0.5)}, p99 ${at(0.99)}`);
await server.stop();
socket.close();
