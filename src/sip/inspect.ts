import { listOf, sequenceOf } from './message/fields.js';
import { headersOf, type Header, type Request } from './message/message.js';
import { Rejection } from './message/rejection.js';

const METHODS = ['SUBSCRIBE', 'OPTIONS'];
export const ALLOW: Header = ['Allow', METHODS.join(', ')];

/** RFC 3261 §8.2: what is asked of every request before its method is carried out. */
export function inspect(request: Request): void {
  const { method, fault } = request;
  if (fault) throw new Rejection(fault.status, fault.message);
  for (const name of ['From', 'To', 'Call-ID', 'CSeq']) {
    const values = headersOf(request, name.toLowerCase());
    if (values.length !== 1 || !values[0]) throw new Rejection(400, `Give ${name} once.`);
  }
  if (sequenceOf(request)?.method !== method) throw new Rejection(400, "CSeq is a number and the request's method.");
  if (!METHODS.includes(method)) throw new Rejection(405, `This server takes ${METHODS.join(' and ')}.`, [ALLOW]);

  const required = listOf(request, 'require').join(', ');
  if (required)
    throw new Rejection(420, 'This server has no extensions. Leave Require out.', [['Unsupported', required]]);
  if (listOf(request, 'content-encoding').some((coding) => coding.toLowerCase() !== 'identity')) {
    throw new Rejection(415, 'Send the body without a Content-Encoding.', [['Accept-Encoding', 'identity']]);
  }
}
