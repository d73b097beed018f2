import { listOf, topVia, type SipUri } from './message/fields.js';
import type { Request } from './message/message.js';
import type { Flow, Hop, Protocol } from './transport/flow.js';

/** Where the requests of a dialog go: over `flow` while that is open, and else to the address. */
export interface NextHop extends Hop {
  readonly flow?: Flow | undefined;
}

/** `uri` is the first route of the dialog, or else its target; `request` came over `flow`. */
export function nextHop(uri: SipUri, request: Request, flow: Flow, isDirect: boolean, needsStream: boolean): NextHop {
  const protocol = protocolOf(uri, flow, needsStream);
  const standard = protocol === 'TLS' ? 5061 : 5060;
  const { host, port = standard } = uri;
  const via = topVia(request);
  const namesSender = via?.host === host && (via.port ?? standard) === port;

  // Behind a NAT, the address that a sender gives for itself reaches no one; the way that it came does.
  const leadsBack =
    flow.protocol === 'UDP'
      ? protocol === 'UDP' && namesSender && via.parameters.has('rport')
      : (protocol !== 'TLS' || flow.protocol === 'TLS') &&
        (namesSender || (isDirect && listOf(request, 'via').length === 1));
  if (!leadsBack) return { protocol, host, port };
  return flow.protocol === 'UDP'
    ? { protocol, host: flow.host, port: flow.port, flow }
    : { protocol, host, port, flow };
}

export function isSameHop(a: NextHop, b: NextHop): boolean {
  const connectionOf = ({ flow }: NextHop): Flow | undefined => (flow?.protocol === 'UDP' ? undefined : flow);
  return a.protocol === b.protocol && a.host === b.host && a.port === b.port && connectionOf(a) === connectionOf(b);
}

// RFC 3263 §4.1, without the look-ups. What was asked for under TLS is never answered in the clear.
function protocolOf({ isSecure, parameters }: SipUri, flow: Flow, needsStream: boolean): Protocol {
  const named = parameters.get('transport')?.toUpperCase();
  if (isSecure || named === 'TLS' || flow.protocol === 'TLS') return 'TLS';
  return named === 'TCP' || needsStream ? 'TCP' : 'UDP';
}
