import type { Logger } from 'pino';
import { ClientTransactions, newBranch, TIMEOUT } from './client-transactions.js';
import type { Arrival, Dialog } from './dialog.js';
import { rejectionOf } from './errors.js';
import { ALLOW, inspect } from './inspect.js';
import { formatHostPort, topVia } from './message/fields.js';
import { isRequest, serialize, type Header, type Request, type Response } from './message/message.js';
import { warning } from './message/response.js';
import { ServerTransactions, type Respond } from './server-transactions.js';
import type { SipSettings } from './settings.js';
import type { Flow, Protocol, Receive } from './transport/flow.js';
import type { Binding } from './transport/listeners.js';
import { openTransport, type Transport } from './transport/transport.js';

// RFC 3261 §18.1.1
const UNFRAGMENTED_BYTES = 1300;
// In round trips: how long a firewall that drops TCP may hold up the fallback to UDP.
const TCP_ATTEMPT = 4;

/** Sends a request to the next hop of a dialog. Rejects if no final response comes. */
export type Send = (dialog: Dialog, request: Request) => Promise<Response>;

/** RFC 6665 §5.4. */
export interface EventPackage {
  /** What an answer to OPTIONS says of it. */
  readonly capabilities: readonly Header[];
  /** Responds once, or throws. */
  subscribe(arrival: Arrival, respond: Respond, send: Send): Promise<void>;
}

export type Endpoint = Pick<Transport, 'port' | 'tlsPort' | 'setTls' | 'close'>;

/** A user agent that takes subscriptions to one event package. */
export async function openEndpoint(
  binding: Binding,
  settings: SipSettings,
  events: EventPackage,
  log: Logger,
): Promise<Endpoint> {
  const roundTripMs = settings.roundTripSeconds * 1000;
  const servers = new ServerTransactions(roundTripMs);
  const clients = new ClientTransactions(roundTripMs);

  const carryOut = async (request: Request, flow: Flow, respond: Respond): Promise<void> => {
    inspect(request);
    if (request.method === 'OPTIONS') {
      respond({ status: 200, headers: [ALLOW, ...events.capabilities] });
      return;
    }
    servers.requireRoom();
    const transport = await opening;
    const local = { host: await transport.advertisedHost(flow), port: transport.advertisedPort(flow.protocol) };
    await events.subscribe({ request, flow, local }, respond, send);
  };

  const receive: Receive = async (message, flow) => {
    if (!isRequest(message)) {
      clients.receive(message);
      return;
    }
    const via = topVia(message);
    // An ACK has no answer, and without a Via there is no place for one.
    const respond = via && message.method !== 'ACK' && servers.begin(message, via, flow);
    if (!respond) return;
    await carryOut(message, flow, respond).catch((error: unknown) => {
      const { status, headers, message: cause } = rejectionOf(error, log);
      log.info({ method: message.method.slice(0, 20), status, cause, address: flow.host }, 'SIP request refused');
      respond({ status, headers: [...headers, warning(cause)] });
    });
  };

  const send: Send = async ({ nextHop, localHost }, request) => {
    const transport = await opening;
    const branch = newBranch();
    const bytesOver = (protocol: Protocol): Buffer => {
      const sentBy = formatHostPort({ host: localHost, port: transport.advertisedPort(protocol) });
      const via: Header = ['Via', `SIP/2.0/${protocol} ${sentBy};rport;branch=${branch}`];
      return serialize({ ...request, headers: [via, ...request.headers] });
    };
    const flow = nextHop.flow?.isOpen() ? nextHop.flow : await transport.flowTo(nextHop, TIMEOUT * roundTripMs);
    const bytes = bytesOver(flow.protocol);
    if (flow.protocol === 'UDP' && bytes.length > UNFRAGMENTED_BYTES) {
      const hop = { protocol: 'TCP', host: flow.host, port: flow.port } as const;
      const stream = await transport.flowTo(hop, TCP_ATTEMPT * roundTripMs).catch(() => undefined);
      if (stream) return clients.run(request.method, branch, bytesOver('TCP'), stream);
    }
    return clients.run(request.method, branch, bytes, flow);
  };

  const opening = openTransport(binding, settings, receive);
  const transport = await opening;
  return {
    ...transport,
    close() {
      clients.close();
      transport.close();
    },
  };
}
