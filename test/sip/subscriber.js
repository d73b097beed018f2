// A subscriber that shares no code with the server. It sends only to loopback.
import { randomUUID } from 'node:crypto';
import dgram from 'node:dgram';
import { once } from 'node:events';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import tls from 'node:tls';
import { onTestFinished, vi } from 'vitest';
import { parseXml } from '../support/conflict.js';

const LIST_TYPE = 'application/resource-lists+xml';

export function resourceList(...uris) {
  const entries = uris.map((uri) => `<entry uri="${uri.replaceAll('&', '&amp;').replaceAll('"', '&quot;')}"/>`);
  const body = `<resource-lists xmlns="urn:ietf:params:xml:ns:resource-lists"><list>${entries.join('')}</list></resource-lists>`;
  return { type: LIST_TYPE, body };
}

export const tokenPart = (token, service = 'mcptt') => ({
  type: `application/vnd.3gpp.${service}-info+xml`,
  body: `<${service}info xmlns="urn:3gpp:ns:${service}Info:1.0"><${service}-Params><${service}-access-token type="Normal">
    <${service}String>${token}</${service}String></${service}-access-token></${service}-Params></${service}info>`,
});

export const multipart = (...parts) => ({
  type: 'multipart/mixed;boundary="a part"',
  body: `${parts.map(({ type, body }) => `--a part\r\nContent-Type: ${type}\r\n\r\n${body}\r\n`).join('')}--a part--\r\n`,
});

/** What an MC client sends. */
export const signed = (token, ...uris) => multipart(tokenPart(token), resourceList(...uris));

function parse(bytes) {
  const end = bytes.indexOf('\r\n\r\n');
  if (end < 0) return undefined;
  const [start, ...lines] = bytes.toString('utf8', 0, end).trimStart().split('\r\n');
  const all = (name) =>
    lines.filter((line) => line.toLowerCase().startsWith(`${name}:`)).map((line) => line.slice(name.length + 1).trim());
  const header = (name) => all(name)[0];
  const size = end + 4 + Number(header('content-length'));
  if (size > bytes.length) return undefined;
  const status = Number(start.split(' ')[1]);
  return {
    start,
    lines,
    all,
    header,
    size,
    status,
    text: header('warning'),
    body: bytes.toString('utf8', end + 4, size),
  };
}

function readReports(body) {
  const root = body && parseXml(body).documentElement;
  const children = root ? [...root.children] : [];
  const attributesOf = ({ attributes }) => Object.fromEntries([...attributes].map(({ name, value }) => [name, value]));
  return { root, children, documents: children.filter(({ localName }) => localName === 'document').map(attributesOf) };
}

function respond({ lines, reply }, status = '200 OK') {
  const repeated = lines.filter((line) => /^(via|from|to|call-id|cseq):/i.test(line));
  reply([`SIP/2.0 ${status}`, ...repeated, 'Content-Length: 0', '', ''].join('\r\n'));
}

/** Collects the messages that reach any of its sockets; each knows the way back. */
function createInbox(xdms) {
  const closers = [];
  onTestFinished(async () => {
    await xdms.close?.();
    for (const close of closers) close();
  });
  const messages = [];
  const arrive = (message) => {
    messages.push(message);
    // Or each test would end with the server's wait for this answer.
    if (/deactivated|probation/.test(message.header('subscription-state'))) respond(message);
  };
  const take = (wanted) =>
    vi.waitFor(
      () => {
        const at = messages.findIndex(wanted);
        if (at < 0) throw new Error('the message did not come');
        return messages.splice(at, 1)[0];
      },
      { timeout: 10_000, interval: 2 },
    );
  const seen = new Set();
  const isNotify = ({ start }) => start.startsWith('NOTIFY');
  const idOf = (message) => `${message.header('call-id')} ${message.header('cseq')}`;
  const isNews = (message) => isNotify(message) && !seen.has(idOf(message));
  return {
    take,
    fromDatagrams(socket) {
      socket.on('message', (bytes, { port, address }) => {
        arrive({ ...parse(bytes), over: 'UDP', reply: (text) => socket.send(text, port, address) });
      });
      closers.push(() => socket.close());
    },
    fromStream(socket) {
      let pending = Buffer.alloc(0);
      socket.on('error', () => undefined);
      socket.on('data', (chunk) => {
        pending = Buffer.concat([pending, chunk]);
        for (let message; (message = parse(pending)); pending = pending.subarray(message.size)) {
          arrive({ ...message, over: socket.encrypted ? 'TLS' : 'TCP', reply: (text) => socket.write(text) });
        }
      });
      closers.push(() => socket.destroy());
    },
    /** The next NOTIFY that is no retransmission; with `false` it is left for `answer()`. */
    async notification(status = '200 OK') {
      const notify = await take(isNews);
      seen.add(idOf(notify));
      const answer = (line) => respond(notify, line);
      if (status) answer(status);
      const [state, sequence] = [notify.header('subscription-state'), parseInt(notify.header('cseq'))];
      return { ...notify, ...readReports(notify.body), state, sequence, answer };
    },
    retransmission: () => take((message) => isNotify(message) && !isNews(message)),
    /** The new NOTIFYs that come within a while. */
    async news(ms = 150) {
      await sleep(ms);
      return messages.filter(isNews).map(({ body }) => body);
    },
  };
}

/**
 * `over` is UDP, TCP or TLS, and `from` another loopback address to send from. A UDP subscriber also accepts TCP if
 * `listens`; a TCP or TLS one then gives a port that it listens on. `secure` holds the options of TLS.
 */
export async function subscriber(xdms, { over = 'UDP', host = '127.0.0.1', from = host, listens, secure } = {}) {
  const inbox = createInbox(xdms);
  let serverPort = over === 'TLS' ? xdms.sipTlsPort : xdms.sipPort;
  let listener, socket;
  if (listens) {
    listener = over === 'TLS' ? tls.createServer(secure, inbox.fromStream) : net.createServer(inbox.fromStream);
    await once(listener.listen(0, from), 'listening');
    onTestFinished(() => void listener.close());
  }
  if (over === 'UDP') {
    socket = dgram.createSocket(net.isIPv6(host) ? 'udp6' : 'udp4');
    inbox.fromDatagrams(socket);
    await once(socket.bind(listener?.address().port ?? 0, from), 'listening');
  } else {
    socket = (over === 'TLS' ? tls : net).connect({ port: serverPort, host, localAddress: from, ...secure });
    inbox.fromStream(socket);
    await once(socket, over === 'TLS' ? 'secureConnect' : 'connect');
  }
  const { port } = (listener ?? socket).address();
  const address = `${net.isIPv6(from) ? `[${from}]` : from}:${port}`;
  const send = (bytes) => (over === 'UDP' ? socket.send(bytes, serverPort, host) : socket.write(bytes));

  const userAgent = (dialog) => {
    /** A header that is given as `undefined` is left out. */
    const compose = ({ method = 'SUBSCRIBE', uri = 'sip:cms@example.org', type, body = '', ...headers } = {}) => {
      const all = {
        Via: `SIP/2.0/${over} ${address};rport;branch=z9hG4bK${randomUUID()}`,
        From: '<sip:radio@example.org>;tag=r1',
        To: dialog.to,
        'Call-ID': dialog.callId,
        CSeq: `${++dialog.sequence} ${method}`,
        Contact: `<sip:radio@${address};transport=${over.toLowerCase()}>`,
        Event: 'xcap-diff',
        Expires: 600,
        'Content-Type': type,
        'Content-Length': Buffer.byteLength(body),
        ...headers,
      };
      const lines = Object.entries(all).flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${value}`));
      return [`${method} ${uri} SIP/2.0`, ...lines, '', body].join('\r\n');
    };
    const response = () => inbox.take(({ status }) => status >= 200);
    const request = async (fields) => {
      send(compose(fields));
      const answer = await response();
      if (answer.status === 200 && answer.header('expires')) dialog.to = answer.header('to');
      return answer;
    };
    return {
      ...inbox,
      socket,
      listener,
      port,
      address,
      dialog,
      send,
      compose,
      response,
      request,
      /** Subscribes, and gives the NOTIFY that follows. */
      async follow(fields) {
        const { status, text } = await request(fields);
        if (status !== 200) throw new Error(`the SUBSCRIBE got ${status}: ${text}`);
        return inbox.notification();
      },
      /** Sends to another server from now on, as a proxy may. For UDP. */
      turnTo: ({ sipPort }) => void (serverPort = sipPort),
      /** The same sockets in another dialog, or in a new one. */
      inDialog: (other = newDialog()) => userAgent(other),
    };
  };
  return userAgent(newDialog());
}

const newDialog = () => ({ callId: randomUUID(), to: '<sip:cms@example.org>', sequence: 0 });
