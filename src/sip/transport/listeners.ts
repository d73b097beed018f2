import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer, type Server as TlsServer, type TlsOptions } from 'node:tls';
import { codeOf, messageOf, SettingsError } from '../../runtime/errors.js';
import { formatHostPort } from '../message/fields.js';
import type { SipLimits } from '../settings.js';
import { serveConnection } from './connection.js';
import type { Receive } from './flow.js';
import { listenUdp, type UdpListener } from './udp.js';

export interface Ports {
  /** For UDP and TCP. */
  readonly port: number | undefined;
  readonly tlsPort: number | undefined;
}

export interface Binding extends Ports {
  readonly host: string;
  readonly tls: TlsOptions | undefined;
}

export interface Listeners extends Ports {
  readonly hosts: readonly string[];
  readonly udp: readonly UdpListener[];
  readonly tls: readonly TlsServer[];
  close(): void;
}

interface Closable {
  close(): unknown;
}

const LOOPBACKS = ['127.0.0.1', '::1'];
const NO_SUCH_FAMILY = ['EADDRNOTAVAIL', 'EAFNOSUPPORT'];
const FREE_PORT_ATTEMPTS = 20;

/** `track` gets each connection as it is accepted, before any handshake. */
export async function listen(
  binding: Binding,
  limits: SipLimits,
  receive: Receive,
  track: (socket: Socket) => void,
): Promise<Listeners> {
  const hosts = await addressesOf(binding.host);
  const accept = (socket: Socket): void => void serveConnection(socket, limits, receive);
  const bind = async (server: Server, host: string, port: number): Promise<number> => {
    server.maxConnections = limits.connections;
    await once(server.on('connection', track).listen(port, host), 'listening');
    // Such as too many open files: one connection is lost, and the listener goes on.
    server.on('error', () => undefined);
    return (server.address() as AddressInfo).port;
  };

  const plain = await onOnePort<Server | UdpListener>('sipPort', hosts, binding.port, async (host, port, opened) => {
    const server = createServer({ allowHalfOpen: true }, accept);
    const bound = await bind(server, host, port);
    opened.push(server);
    opened.push(await listenUdp(host, bound, limits.messageBytes, receive));
    return bound;
  });
  const secure = await onOnePort<TlsServer>('sip.tlsPort', hosts, binding.tlsPort, async (host, port, opened) => {
    const server = createTlsServer({ ...binding.tls, handshakeTimeout: limits.idleSeconds * 1000 }, accept);
    server.on('tlsClientError', (_, socket) => socket.destroy());
    const bound = await bind(server, host, port);
    opened.push(server);
    return bound;
  }).catch((error: unknown) => {
    closeAll(plain.opened);
    throw error;
  });

  return {
    hosts,
    port: plain.port,
    tlsPort: secure.port,
    udp: plain.opened.filter((listener) => 'flowTo' in listener),
    tls: secure.opened,
    close: () => closeAll([...plain.opened, ...secure.opened]),
  };
}

/** Loopback means that of both families, because `localhost` is either, as the peer's resolver likes. */
async function addressesOf(host: string): Promise<string[]> {
  const { address } = await lookup(host).catch((error: unknown) => {
    throw new SettingsError(`host: ${host} cannot be resolved (${messageOf(error)}). Choose another with --host.`);
  });
  return [...new Set(LOOPBACKS.includes(address) ? [address, ...LOOPBACKS] : [address])];
}

/** A port that the system finds free for one socket may be taken for the next, so 0 can need several attempts. */
async function onOnePort<Listener extends Closable>(
  setting: string,
  hosts: readonly string[],
  asked: number | undefined,
  open: (host: string, port: number, opened: Listener[]) => Promise<number>,
): Promise<{ port: number | undefined; opened: Listener[] }> {
  if (asked === undefined) return { port: undefined, opened: [] };
  for (let attempt = 1; ; attempt++) {
    const opened: Listener[] = [];
    let port = asked;
    try {
      for (const host of hosts) {
        port = await open(host, port, opened).catch((error: unknown) => {
          if (host !== hosts[0] && NO_SUCH_FAMILY.includes(codeOf(error) ?? '')) return port;
          throw error;
        });
      }
      return { port, opened };
    } catch (error) {
      closeAll(opened);
      if (asked === 0 && codeOf(error) === 'EADDRINUSE' && attempt < FREE_PORT_ATTEMPTS) continue;
      const place = formatHostPort({ host: hosts[0] ?? '', port });
      const [name, flag] = codeOf(error) === 'EADDRNOTAVAIL' ? ['host', '--host'] : [setting, '--sip-port'];
      const cure = name === 'sip.tlsPort' ? 'Choose another.' : `Choose another with ${flag}.`;
      throw new SettingsError(`${name}: cannot listen for SIP on ${place} (${messageOf(error)}). ${cure}`);
    }
  }
}

function closeAll(listeners: readonly Closable[]): void {
  for (const listener of listeners) listener.close();
}
