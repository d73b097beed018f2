import { messageOf } from '../runtime/errors.js';
import {
  ABANDONED,
  newBranch,
  TIMEOUT,
  type ClientTransactions,
  type Outcome,
  type Transmission,
} from './client-transactions.js';
import type { Dialog } from './dialog.js';
import { formatHostPort } from './message/fields.js';
import { serialize, type Header, type Request } from './message/message.js';
import type { Protocol } from './transport/flow.js';
import type { Transport } from './transport/transport.js';

// RFC 3261 §18.1.1
export const UNFRAGMENTED_BYTES = 1300;
// In round trips: how long a firewall that drops TCP may hold up the fallback to UDP.
const TCP_ATTEMPT = 4;

export interface Flight {
  /** Never rejects. */
  readonly outcome: Promise<Outcome>;
  /** Ends the wait at once, and sends no more of the request. */
  abandon(): void;
}

/** This side's requests within dialogs. */
export interface Sender {
  send(dialog: Dialog, request: Request, mayLeave: () => boolean): Flight;
  /** A dialog that another process began, with this node's address. Its port is absent if this node lacks the protocol. */
  relocate(dialog: Dialog): Promise<Dialog>;
}

export function createSender(opening: Promise<Transport>, clients: ClientTransactions, roundTripMs: number): Sender {
  const deliver = async ({ nextHop, local }: Dialog, request: Request, sent: Transmission): Promise<Outcome> => {
    const transport = await opening;
    const bytesOver = (protocol: Protocol): Buffer => {
      const sentBy = formatHostPort({ host: local.host, port: transport.advertisedPort(protocol) });
      const via: Header = ['Via', `SIP/2.0/${protocol} ${sentBy};rport;branch=${sent.branch}`];
      return serialize({ ...request, headers: [via, ...request.headers] });
    };
    const flow = nextHop.flow?.isOpen() ? nextHop.flow : await transport.flowTo(nextHop, TIMEOUT * roundTripMs);
    const bytes = bytesOver(flow.protocol);
    if (flow.protocol === 'UDP' && bytes.length > UNFRAGMENTED_BYTES) {
      const hop = { protocol: 'TCP', host: flow.host, port: flow.port } as const;
      const stream = await transport.flowTo(hop, TCP_ATTEMPT * roundTripMs).catch(() => undefined);
      if (stream) return clients.run(sent, bytesOver('TCP'), stream);
    }
    return clients.run(sent, bytes, flow);
  };

  return {
    send(dialog, request, mayLeave) {
      const branch = newBranch();
      let isAbandoned = false;
      let settle: (outcome: Outcome) => void;
      const outcome = new Promise<Outcome>((resolve) => (settle = resolve));
      deliver(dialog, request, { method: request.method, branch, mayLeave: () => !isAbandoned && mayLeave() }).then(
        (delivered) => settle(delivered),
        (error: unknown) => settle({ failure: 'unsent', cause: messageOf(error) }),
      );
      const abandon = (): void => {
        isAbandoned = true;
        clients.abandon(branch);
        settle(ABANDONED);
      };
      return { outcome, abandon };
    },
    async relocate(dialog) {
      const transport = await opening;
      const host = await transport.advertisedHostFor(dialog.nextHop.host);
      return { ...dialog, local: { host, port: transport.advertisedPort(dialog.protocol) } };
    },
  };
}
