import { randomUUID } from 'node:crypto';
import { detached } from '../runtime/detached.js';
import {
  formatHostPort,
  listOf,
  parseSipUri,
  sequenceOf,
  tagIn,
  uriIn,
  type HostPort,
  type SipUri,
} from './message/fields.js';
import { headerOf, type Header, type Request } from './message/message.js';
import { Rejection } from './message/rejection.js';
import { nextHop, type NextHop } from './next-hop.js';
import type { Flow, Protocol } from './transport/flow.js';

/** A request with the way that it came, and the address that this node gives its sender. */
export interface Arrival {
  readonly request: Request;
  readonly flow: Flow;
  readonly local: HostPort;
}

/** RFC 3261 §12, on the side that answered. A target refresh makes a new value. */
export interface Dialog {
  /** This side's, which no other dialog has. */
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
  /** What the peer's last request came over, and whether it asked for SIPS. */
  readonly protocol: Protocol;
  readonly isSecure: boolean;
  readonly local: HostPort;
}

/** §12.2.2, for a request whose To has the dialog's tag. */
export function isWithin({ callId, to }: Dialog, request: Request): boolean {
  return headerOf(request, 'call-id') === callId && tagIn(headerOf(request, 'from')) === tagIn(to);
}

/** §12.1.1. */
export function openDialog(arrival: Arrival, needsStream: boolean): Dialog {
  const { request } = arrival;
  // Whoever knows the tag can refresh, so it cannot be guessed.
  // It begins with the time, so that new dialogs lie together in the store.
  const tag = detached(Date.now().toString(16) + randomUUID().replaceAll('-', ''));
  const routes = listOf(request, 'record-route').map(detached);
  const { target, remoteSequence, source, nextHop, protocol, isSecure, local } = whereabouts(
    arrival,
    routes,
    undefined,
    needsStream,
  );
  const callId = detached(headerOf(request, 'call-id') ?? '');
  const from = detached(`${headerOf(request, 'to') ?? ''};tag=${tag}`);
  const to = detached(headerOf(request, 'from') ?? '');
  return { tag, callId, from, to, routes, target, remoteSequence, source, nextHop, protocol, isSecure, local };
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

/** Whether the peer's Contact looks like one that nobody can connect to: behind a NAT, or the connection's own port. */
export function hangsOnConnection({ routes, nextHop: { flow, host, port } }: Dialog): boolean {
  if (!flow?.isOpen() || flow.protocol === 'UDP' || routes.length > 0) return false;
  return host !== flow.host || port === flow.port;
}

export function contactOf({ protocol, isSecure, local }: Dialog): string {
  const transport = isSecure || protocol === 'UDP' ? '' : `;transport=${protocol.toLowerCase()}`;
  return `<${isSecure ? 'sips' : 'sip'}:${formatHostPort(local)}${transport}>`;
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
      ['Contact', contactOf(dialog)],
    ],
  };
}

function whereabouts(
  { request, flow, local }: Arrival,
  routes: readonly string[],
  knownTarget: string | undefined,
  needsStream: boolean,
): Pick<Dialog, 'target' | 'remoteSequence' | 'source' | 'nextHop' | 'protocol' | 'isSecure' | 'local'> {
  const [contact] = listOf(request, 'contact');
  const [route] = routes;
  // §19.1.1: a Request-URI has no headers.
  const target = detached((contact === undefined ? (knownTarget ?? '') : uriIn(contact)).replace(/\?[^@?]*$/, ''));
  const targetUri = sipUri('Contact', target);
  const uri = route === undefined ? targetUri : sipUri('Record-Route', uriIn(route));
  return {
    target,
    remoteSequence: sequenceOf(request)?.number ?? 0,
    source: flow.host,
    nextHop: nextHop(uri, request, flow, route === undefined, needsStream),
    protocol: flow.protocol,
    isSecure: flow.protocol === 'TLS' && (uri.isSecure || /^sips:/i.test(request.uri)),
    local,
  };
}

function sipUri(header: string, text: string): SipUri {
  const uri = parseSipUri(text);
  if (uri) return uri;
  throw new Rejection(400, `${header} must hold a SIP URI with a host, and a port from 1 to 65535 if any.`);
}
