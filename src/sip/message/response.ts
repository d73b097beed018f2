import { joined } from '../../runtime/joined.js';
import { listOf, tagIn, type Via } from './fields.js';
import { headerOf, NO_BODY, type Header, type Request, type Response } from './message.js';

const REASONS = {
  200: 'OK',
  400: 'Bad Request',
  403: 'Forbidden',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  413: 'Request Entity Too Large',
  415: 'Unsupported Media Type',
  420: 'Bad Extension',
  481: 'Subscription Does Not Exist',
  488: 'Not Acceptable Here',
  489: 'Bad Event',
  500: 'Server Internal Error',
  503: 'Service Unavailable',
  505: 'Version Not Supported',
  513: 'Message Too Large',
} as const;

// No path is longer than Max-Forwards, and an answer to a forged address should not outgrow its request.
const MAX_VIAS = 70;

export type Status = keyof typeof REASONS;

/** What a response adds to the headers that it repeats. */
export interface Answer {
  readonly status: Status;
  readonly headers: readonly Header[];
  /** For a To that has none. */
  readonly tag?: string;
}

/** RFC 3261 §20.43: words for the person who reads a trace. */
export function warning(text: string): Header {
  return ['Warning', `399 mc-xdms "${text.replace(/\p{Cc}/gu, ' ').replace(/["\\]/g, '\\$&')}"`];
}

/** RFC 3261 §18.2.1, RFC 3581 §4: tells the sender where its request came from. */
export function stamped({ text, host, parameters }: Via, source: { host: string; port: number }): string {
  const hasRport = parameters.has('rport');
  const own = text.replace(/;\s*(?:rport|received)\s*(?:=[^;]*)?(?=;|$)/gi, '');
  const received = hasRport || host !== source.host ? `;received=${source.host}` : '';
  return `${own}${received}${hasRport ? `;rport=${source.port}` : ''}`;
}

/** RFC 3261 §8.2.6. */
export function responseTo(request: Request, topVia: string, { status, headers, tag }: Required<Answer>): Response {
  const vias = [topVia, ...listOf(request, 'via').slice(1, MAX_VIAS)];
  const repeated = joined(['From', 'To', 'Call-ID', 'CSeq'], (name): Header[] => {
    const value = headerOf(request, name.toLowerCase());
    if (value === undefined) return [];
    return [[name, name === 'To' && tagIn(value) === undefined ? `${value};tag=${tag}` : value]];
  });
  return {
    status,
    reason: REASONS[status],
    headers: [...vias.map((via): Header => ['Via', via]), ...repeated, ...headers],
    body: NO_BODY,
  };
}
