import type { Logger } from 'pino';
import { Gate, OVERLOADED } from '../runtime/gate.js';
import { ClientTransactions } from './client-transactions.js';
import type { Arrival } from './dialog.js';
import { rejectionOf } from './errors.js';
import { ALLOW, inspect } from './inspect.js';
import { tagIn, topVia } from './message/fields.js';
import { headerOf, isRequest, type Header, type Request } from './message/message.js';
import type { Rejection } from './message/rejection.js';
import { warning } from './message/response.js';
import { createSender, type Sender } from './sender.js';
import { ServerTransactions, type Respond } from './server-transactions.js';
import type { SipSettings } from './settings.js';
import type { Flow, Receive } from './transport/flow.js';
import type { Binding } from './transport/listeners.js';
import { openTransport, type Transport } from './transport/transport.js';

/** RFC 6665 §5.4. */
export interface EventPackage {
  /** What an answer to OPTIONS says of it. */
  readonly capabilities: readonly Header[];
  /** Responds once, or throws. */
  subscribe(arrival: Arrival, respond: Respond, sender: Sender): Promise<void>;
}

type Refused = Pick<Rejection, 'status' | 'headers' | 'message'>;

export type Endpoint = Pick<Transport, 'port' | 'tlsPort' | 'setTls' | 'close'> & { readonly sender: Sender };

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

  const gate = new Gate();

  const refuse = (request: Request, flow: Flow, respond: Respond, { status, headers, message }: Refused): void => {
    log.info(
      { method: request.method.slice(0, 20), status, cause: message, address: flow.host },
      'SIP request refused',
    );
    respond({ status, headers: [...headers, warning(message)] });
  };

  const carryOut = async (request: Request, flow: Flow, respond: Respond): Promise<void> => {
    inspect(request);
    if (request.method === 'OPTIONS') {
      respond({ status: 200, headers: [ALLOW, ...events.capabilities] });
      return;
    }
    const subscribe = async (): Promise<void> => {
      const transport = await opening;
      const local = { host: await transport.advertisedHost(flow), port: transport.advertisedPort(flow.protocol) };
      await events.subscribe({ request, flow, local }, respond, sender);
    };
    // A refresh does not queue behind a fleet that is signing in.
    if (tagIn(headerOf(request, 'to')) !== undefined) {
      servers.requireRoom();
      return subscribe();
    }
    const seconds = gate.turnAway();
    if (!seconds) return gate.pass(subscribe);
    refuse(request, flow, respond, { status: 503, headers: [['Retry-After', String(seconds)]], message: OVERLOADED });
  };

  const receive: Receive = async (message, flow) => {
    gate.arrived();
    if (!isRequest(message)) {
      clients.receive(message);
      return;
    }
    const via = topVia(message);
    // An ACK has no answer, and without a Via there is no place for one.
    const respond = via && message.method !== 'ACK' && servers.begin(message, via, flow);
    if (!respond) return;
    await carryOut(message, flow, respond).catch((error: unknown) =>
      refuse(message, flow, respond, rejectionOf(error, log)),
    );
  };

  const opening = openTransport(binding, settings, receive);
  const sender = createSender(opening, clients, roundTripMs);
  const transport = await opening;
  return {
    ...transport,
    sender,
    close() {
      clients.close();
      transport.close();
    },
  };
}
