import { randomBytes } from 'node:crypto';
import { formatHostPort, listOf, parseSipUri, sequenceOf, tagIn, uriIn, type SipUri } from './message/fields.js';
import { headerOf, type Header, type Request } from './message/message.js';
import { Rejection } from './message/rejection.js';
import { nextHop, type NextHop } from './next-hop.js';
import type { Flow } from './transport/flow.js';

/** A request with the way that it came, and the address that this node gives its sender. */
export interface Arrival {
  readonly request: Request;
  readonly flow: Flow;
  readonly local: { readonly host: string; readonly port: number | undefined };
}

/** RFC 3261 §12, on the side that answered. A target refresh makes a new value. */
export interface Dialog {
  readonly id: string;
  readonly tag: string;
  readonly callId: string;
  /** From and To of this side's requests. */
  readonly from: string;
  readonly to: string;
  readonly routes: readonly string[];
  readonly target: string;
  readonly remoteSequence: number;
  /** The address that the peer's last request came from. */
  readonly source: string;
  readonly nextHop: NextHop;
  readonly localHost: string;
  readonly contact: string;
}

/** The dialog that a request claims to be within. */
export function dialogIdOf(request: Request, tag = tagIn(headerOf(request, 'to'))): string | undefined {
  if (tag === undefined) return undefined;
  return [tag, tagIn(headerOf(request, 'from')), headerOf(request, 'call-id')].join('\n');
}

/** §12.1.1. */
export function openDialog(arrival: Arrival, needsStream: boolean): Dialog {
  const { request } = arrival;
  // Whoever knows the tag can refresh, so it cannot be guessed.
  const tag = randomBytes(12).toString('hex');
  const routes = listOf(request, 'record-route');
  return {
    id: dialogIdOf(request, tag) ?? tag,
    tag,
    callId: headerOf(request, 'call-id') ?? '',
    from: `${headerOf(request, 'to') ?? ''};tag=${tag}`,
    to: headerOf(request, 'from') ?? '',
    routes,
    ...whereabouts(arrival, routes, undefined, needsStream),
  };
}

/** §12.2.2. */
export function refreshDialog(dialog: Dialog, arrival: Arrival, needsStream: boolean): Dialog {
  const refreshed = { ...dialog, ...whereabouts(arrival, dialog.routes, dialog.target, needsStream) };
  if (refreshed.remoteSequence > dialog.remoteSequence) return refreshed;
  throw new Rejection(500, `CSeq is out of order: it must be above ${dialog.remoteSequence}.`);
}

/** Whether requests would go to another host than before. */
export function hasMoved(before: Dialog, after: Dialog): boolean {
  const followsSource = after.routes.length === 0 || after.nextHop.flow !== undefined;
  if (followsSource && after.source !== before.source) return true;
  return parseSipUri(after.target)?.host !== parseSipUri(before.target)?.host;
}

/** §12.2.1.1; the Via is for the transport to add. */
export function requestIn(
  dialog: Dialog,
  method: string,
  sequence: number,
): Pick<Request, 'method' | 'uri' | 'headers'> {
  const { routes, target } = dialog;
  const [first, ...rest] = routes;
  const isStrict = first !== undefined && !parseSipUri(uriIn(first))?.parameters.has('lr');
  return {
    method,
    uri: isStrict ? uriIn(first) : target,
    headers: [
      ['Max-Forwards', '70'],
      ...(isStrict ? [...rest, `<${target}>`] : routes).map((route): Header => ['Route', route]),
      ['From', dialog.from],
      ['To', dialog.to],
      ['Call-ID', dialog.callId],
      ['CSeq', `${sequence} ${method}`],
      ['Contact', dialog.contact],
    ],
  };
}

function whereabouts(
  { request, flow, local }: Arrival,
  routes: readonly string[],
  knownTarget: string | undefined,
  needsStream: boolean,
): Pick<Dialog, 'target' | 'remoteSequence' | 'source' | 'nextHop' | 'localHost' | 'contact'> {
  const [contact] = listOf(request, 'contact');
  const [route] = routes;
  // §19.1.1: a Request-URI has no headers.
  const target = (contact === undefined ? (knownTarget ?? '') : uriIn(contact)).replace(/\?[^@?]*$/, '');
  const targetUri = sipUri('Contact', target);
  const uri = route === undefined ? targetUri : sipUri('Record-Route', uriIn(route));
  const isSecure = flow.protocol === 'TLS' && (uri.isSecure || /^sips:/i.test(request.uri));
  const transport = isSecure || flow.protocol === 'UDP' ? '' : `;transport=${flow.protocol.toLowerCase()}`;
  return {
    target,
    remoteSequence: sequenceOf(request)?.number ?? 0,
    source: flow.host,
    nextHop: nextHop(uri, request, flow, route === undefined, needsStream),
    localHost: local.host,
    contact: `<${isSecure ? 'sips' : 'sip'}:${formatHostPort(local)}${transport}>`,
  };
}

function sipUri(header: string, text: string): SipUri {
  const uri = parseSipUri(text);
  if (uri) return uri;
  throw new Rejection(400, `${header} must hold a SIP URI with a host, and a port from 1 to 65535 if any.`);
}
