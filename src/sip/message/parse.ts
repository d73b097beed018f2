import { headersOf, isRequest, NO_BODY, type Fault, type Header, type Message } from './message.js';

// RFC 3261 §7.3.3, RFC 6665 §8.2
const COMPACT = new Map(
  Object.entries({
    c: 'content-type',
    e: 'content-encoding',
    f: 'from',
    i: 'call-id',
    k: 'supported',
    l: 'content-length',
    m: 'contact',
    o: 'event',
    s: 'subject',
    t: 'to',
    u: 'allow-events',
    v: 'via',
  }),
);
const REQUEST_LINE = /^([\w.!%*+`'~-]+) +([^\s\p{Cc}]+) +SIP\/(\d+\.\d+) *$/iu;
const STATUS_LINE = /^SIP\/2\.0 +([1-6]\d\d)(?: (.*))?$/i;
const HEADER_LINE = /^([\w.!%*+`'~-]+)[ \t]*:([\t -~\xa0-\uffff]*)$/;
const [CR, LF] = [0x0d, 0x0a];

/** RFC 3261 §7.5: line ends before a message mean nothing. */
export function skipLineEnds(bytes: Buffer): Buffer {
  let at = 0;
  while (bytes[at] === CR || bytes[at] === LF) at++;
  return bytes.subarray(at);
}

/** Just past the first empty line; `from` is the start of a line. */
export function bodyStart(bytes: Buffer, from = 0): number | undefined {
  for (let at = from; ; at++) {
    if (bytes[at] === CR) at++;
    if (bytes[at] === LF) return at + 1;
    if ((at = bytes.indexOf(LF, at)) < 0) return undefined;
  }
}

/** RFC 3261 §7.3.1. Names come back in full and in lower case; a line that is no header is left out. */
export function parseHeaders(text: string): { headers: Header[]; isSound: boolean } {
  const lines = text
    .replace(/\r?\n[ \t]+/g, ' ')
    .split(/\r?\n/)
    .filter(Boolean);
  const headers: Header[] = [];
  for (const line of lines) {
    const match = HEADER_LINE.exec(line);
    const name = match?.[1]?.toLowerCase();
    if (name) headers.push([(name.length === 1 && COMPACT.get(name)) || name, match?.[2]?.trim() ?? '']);
  }
  return { headers, isSound: headers.length === lines.length };
}

/** A message without its body; nothing for what is not SIP. */
export function parseHead(bytes: Buffer): Message | undefined {
  const [, start = '', rest = ''] = /^([^\r\n]*)\r?\n([^]*)$/.exec(bytes.toString()) ?? [];
  const [, status, reason = ''] = STATUS_LINE.exec(start) ?? [];
  const [, method, uri = '', version] = REQUEST_LINE.exec(start) ?? [];
  if (!status && !method) return undefined;
  const { headers, isSound } = parseHeaders(rest);
  if (!method) return { status: Number(status), reason, headers, body: NO_BODY };
  const request = { method, uri, headers, body: NO_BODY };
  if (version !== '2.0') return faulty(request, { status: 505, message: 'This server speaks SIP/2.0.' });
  return isSound ? request : faulty(request, malformed('A header line lacks its colon or holds a control character.'));
}

/** NaN where the message gives something other than one number. */
export function contentLength(message: Message): number | undefined {
  const [length, ...others] = headersOf(message, 'content-length');
  if (length === undefined) return undefined;
  return /^\d+$/.test(length) && others.every((other) => other === length) ? Number(length) : NaN;
}

/** RFC 3261 §18.3: a request with a fault is refused, and a response with one is dropped. */
export function faulty(message: Message | undefined, fault: Fault): Message | undefined {
  return message && isRequest(message) ? { ...message, fault } : undefined;
}

export function malformed(message: string): Fault {
  return { status: 400, message };
}

export function oversized(limit: number): Fault {
  return { status: 513, message: `A message has at most ${limit} bytes (sip.limits.messageBytes).` };
}

/** RFC 3261 §18.3. */
export function parseDatagram(datagram: Buffer, limit: number): Message | undefined {
  const bytes = skipLineEnds(datagram);
  const start = bodyStart(bytes);
  const head = parseHead(bytes.subarray(0, start));
  if (!head) return undefined;
  if (bytes.length > limit) return faulty(head, oversized(limit));
  if (start === undefined) return faulty(head, malformed('The message ends before the empty line after its headers.'));
  const length = contentLength(head) ?? bytes.length - start;
  if (start + length <= bytes.length) return { ...head, body: bytes.subarray(start, start + length) };
  return faulty(head, malformed(`Content-Length does not fit the body, which has ${bytes.length - start} bytes.`));
}
