// What subscriptions cost, and how soon a change reaches its subscriber. Run `npm run build` first.
// node bench/subscriptions.js [subscriptions] [changes]
import { execFileSync, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import dgram from 'node:dgram';
import { EventEmitter, once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

const [SUBSCRIPTIONS = 10_000, CHANGES = Math.min(SUBSCRIPTIONS, 1000)] = process.argv.slice(2).map(Number);
if (!(CHANGES >= 1 && CHANGES <= SUBSCRIPTIONS))
  throw new Error('give two numbers, with no more changes than subscriptions');

const AUID = 'org.3gpp.mcptt.user-profile';
const ISSUER = 'https://idms.example.org';
const file = (path) => join(fileURLToPath(new URL('..', import.meta.url)), path);
const PROFILE = readFileSync(file(`fixtures/${AUID}/users/sip%3Aalice@example.org/mcptt-user-profile-1.xml`), 'utf8');
const userOf = (n) => `sip:user${n}@example.org`;
const pathOf = (n) => `${AUID}/users/${userOf(n)}/mcptt-user-profile-1.xml`;

const adminToken = randomUUID();
const keys = await generateKeyPair('ES256');
const folder = mkdtempSync(join(tmpdir(), 'mc-xdms-bench-'));
const settings = { store: 'xdms.db', auth: { adminToken, issuers: [{ issuer: ISSUER, jwksFile: 'keys.json' }] } };
writeFileSync(join(folder, 'keys.json'), JSON.stringify({ keys: [await exportJWK(keys.publicKey)] }));
writeFileSync(join(folder, 'settings.json'), JSON.stringify(settings));

async function startServer() {
  const args = [
    'serve',
    '--config',
    join(folder, 'settings.json'),
    '--port',
    '0',
    '--sip-port',
    '0',
    '--log-level',
    'warn',
  ];
  const child = spawn(process.execPath, [file('dist/cli/main.js'), ...args], { stdio: ['ignore', 'pipe', 'inherit'] });
  process.on('exit', () => child.kill('SIGKILL'));
  const lines = String(await once(child.stdout, 'data', { signal: AbortSignal.timeout(30_000) }));
  return {
    xcapRoot: /^XCAP root: (.*)$/m.exec(lines)[1],
    sipPort: Number(/^SIP: .*:(\d+)$/m.exec(lines)[1]),
    megabytes: () => (Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 1024) / 1e6,
    stop: () => (child.kill(), once(child, 'exit')),
  };
}

async function put({ xcapRoot }, path, type, body) {
  const headers = { authorization: `Bearer ${adminToken}`, 'content-type': type };
  const response = await fetch(`${xcapRoot}/${path}`, { method: 'PUT', headers, body });
  const text = await response.text();
  if (!response.ok) throw new Error(`PUT ${path}: ${response.status} ${text}`);
  return response.headers.get('etag');
}

async function forEachUser(atOnce, action) {
  let next = 0;
  const worker = async () => {
    while (next < SUBSCRIPTIONS) await action(next++);
  };
  await Promise.all(Array.from({ length: atOnce }, worker));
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
    const timer = setTimeout(() => reject(new Error(`${userOf(n)} got no NOTIFY`)), 10_000);
    notifications.once(`call-${n}`, (text, time) => (clearTimeout(timer), resolve({ text, time })));
  });
}

async function subscribe({ sipPort }, n) {
  const token = await new SignJWT({ mcptt_id: userOf(n), scope: '3gpp:mc:ptt_config_management_service' })
    .setProtectedHeader({ alg: 'ES256' })
    .setIssuer(ISSUER)
    .setExpirationTime('1h')
    .sign(keys.privateKey);
  const body = `--part
Content-Type: application/vnd.3gpp.mcptt-info+xml

<mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-access-token><mcpttString>${token}</mcpttString></mcptt-access-token></mcptt-Params></mcpttinfo>
--part
Content-Type: application/resource-lists+xml

<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list><entry uri="${AUID}/users/${userOf(n)}/"/></list></resource-lists>
--part--
`;
  const address = `127.0.0.1:${socket.address().port}`;
  const request = `SUBSCRIBE sip:cms@example.org SIP/2.0
Via: SIP/2.0/UDP ${address};rport;branch=z9hG4bK${n}
From: <${userOf(n)}>;tag=${n}
To: <sip:cms@example.org>
Call-ID: call-${n}
CSeq: 1 SUBSCRIBE
Contact: <sip:user${n}@${address}>
Event: xcap-diff
Content-Type: multipart/mixed;boundary=part

${body}`;
  socket.send(request.replaceAll('\n', '\r\n'), sipPort, '127.0.0.1');
  if (!(await notified(n)).text.includes(pathOf(n))) throw new Error(`${userOf(n)} was not told of the profile`);
}

/** The commit lies between the start of the PUT and its answer, so the time from the start is an upper bound. */
async function timeChange(server, n) {
  const start = performance.now();
  const change = put(server, `${pathOf(n)}/~~/*/Status`, 'application/xcap-el+xml', '<Status>false</Status>');
  const [etag, { text, time }] = await Promise.all([change, notified(n)]);
  if (!text.includes(`new-etag=${etag}`)) throw new Error(`${userOf(n)} was not told of the change`);
  return time - start;
}

try {
  // Filled by another process, so that the subscriptions cannot use memory that the writes have freed.
  const filler = await startServer();
  const type = 'application/vnd.3gpp.mcptt-user-profile+xml';
  await forEachUser(32, (n) => put(filler, pathOf(n), type, PROFILE.replaceAll('sip:alice@example.org', userOf(n))));
  await filler.stop();

  const server = await startServer();
  // The first write waits for the threads that validate to start.
  await put(server, `${pathOf(0)}/~~/*/Status`, 'application/xcap-el+xml', '<Status>true</Status>');
  const before = server.megabytes();
  await forEachUser(16, (n) => subscribe(server, n));
  console.log(`${SUBSCRIPTIONS} subscriptions add ${(server.megabytes() - before).toFixed(1)} MB of resident memory`);

  const times = [];
  for (let n = 0; n < CHANGES; n++) times.push(await timeChange(server, n));
  times.sort((a, b) => a - b);
  const at = (share) => `${times[Math.ceil(share * times.length) - 1].toFixed(1)} ms`;
  console.log(`From the start of a PUT to its NOTIFY, over ${CHANGES} changes: p50 ${at(0.5)}, p99 ${at(0.99)}`);
  await server.stop();
} finally {
  socket.close();
  rmSync(folder, { recursive: true, force: true });
}
