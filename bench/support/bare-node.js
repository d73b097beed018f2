// The least that Node has to do for a radio's sign-in: verify its token once, and send as many bytes as the server does.
import { createPublicKey, verify } from 'node:crypto';
import dgram from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';

const { jwksFile, bodies, notifyBody } = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const key = createPublicKey({ key: JSON.parse(readFileSync(jwksFile, 'utf8')).keys[0], format: 'jwk' });
const byUsage = new Map(Object.entries(bodies).map(([auid, text]) => [auid, Buffer.from(text)]));

const web = createServer(({ url }, response) => {
  const body = byUsage.get(url.split('/', 3)[2]);
  response.writeHead(200, { etag: '"x"', 'content-length': body.length }).end(body);
});
const sip = dgram.createSocket({ type: 'udp4', recvBufferSize: 2 << 20 }).on('message', (bytes, { port }) => {
  const text = bytes.toString();
  const [, signed, signature] = /<mcpttString>([^<]*)\.([^<]*)</.exec(text) ?? [];
  if (!signed || !verify('sha256', Buffer.from(signed), key, Buffer.from(signature, 'base64url'))) return;
  const headers = text.match(/^(?:Via|From|To|Call-ID|CSeq): .*$/gm).join('\r\n');
  sip.send(`SIP/2.0 200 OK\r\n${headers}\r\n\r\n`, port, '127.0.0.1');
  sip.send(`NOTIFY sip:radio SIP/2.0\r\n${headers}\r\n\r\n${notifyBody}`, port, '127.0.0.1');
});
await Promise.all([once(web.listen(0, '127.0.0.1'), 'listening'), once(sip.bind(0, '127.0.0.1'), 'listening')]);
console.log(JSON.stringify({ port: web.address().port, sipPort: sip.address().port }));
