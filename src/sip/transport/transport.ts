import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls, type TlsOptions } from 'node:tls';
import { LRUCache } from 'lru-cache';
import type { SipSettings } from '../settings.js';
import { serveConnection } from './connection.js';
import { isWildcard, type Flow, type Hop, type Protocol, type Receive } from './flow.js';
import { listen, type Binding, type Ports } from './listeners.js';
import { localAddressTowards } from './udp.js';

/** RFC 3261 §18. */
export interface Transport extends Ports {
  /** A connection that is open already is used again. Rejects if none comes about in time. */
  flowTo(hop: Hop, timeoutMs: number): Promise<Flow>;
  /** How the peer of `flow` is told to reach this node. */
  advertisedHost(flow: Flow): Promise<string>;
  /** The same for a peer that has sent this node nothing. */
  advertisedHostFor(peer: string): Promise<string>;
  advertisedPort(protocol: Protocol): number | undefined;
  setTls(tls: TlsOptions): void;
  close(): void;
}

export async function openTransport(binding: Binding, settings: SipSettings, receive: Receive): Promise<Transport> {
  const { limits } = settings;
  let { tls } = binding;
  let isClosed = false;
  const sockets = new Set<Socket>();
  const track = (socket: Socket): void => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  };
  const listeners = await listen(binding, limits, receive, track);
  const outgoing = new Map<string, Promise<Flow>>();
  const localAddresses = new LRUCache<string, string>({ max: 1000, ttl: 60_000, fetchMethod: localAddressTowards });

  // Messages leave from an address that is listened on, so a server on loopback reaches nothing else.
  const route = async (host: string): Promise<{ address: string; localHost: string }> => {
    for (const { address, family } of await lookup(host, { all: true })) {
      const localHost = listeners.hosts.find((own) => own === '::' || isIP(own) === family);
      if (localHost) return { address, localHost };
    }
    throw new Error(`${host} has no address of a family that this server listens on`);
  };

  const advertised = async (localHost: string, peer: string): Promise<string> =>
    settings.advertisedHost ?? (isWildcard(localHost) ? localAddresses.forceFetch(peer) : localHost);

  const dial = async ({ protocol, host, port }: Hop, timeoutMs: number, onClose: () => void): Promise<Flow> => {
    const { address, localHost } = await route(host);
    if (isClosed) throw new Error('the server has shut down');
    const options = { host: address, port, ...(!isWildcard(localHost) && { localAddress: localHost }) };
    const identity = { cert: tls?.cert, key: tls?.key, ca: tls?.ca, ...(!isIP(host) && { servername: host }) };
    const socket = protocol === 'TLS' ? connectTls({ ...options, ...identity }) : connect(options);
    track(socket);
    const timer = setTimeout(() => socket.destroy(new Error('the connection was not accepted in time')), timeoutMs);
    socket.once('close', () => clearTimeout(timer));
    await once(socket, protocol === 'TLS' ? 'secureConnect' : 'connect');
    clearTimeout(timer);
    socket.once('end', onClose).once('close', onClose);
    return serveConnection(socket, limits, receive);
  };

  const connectionTo = (hop: Hop, timeoutMs: number): Promise<Flow> => {
    const key = `${hop.protocol} ${hop.host} ${hop.port}`;
    const known = outgoing.get(key);
    if (known) return known;
    const forget = (): void => {
      if (outgoing.get(key) === dialled) outgoing.delete(key);
    };
    const dialled = dial(hop, timeoutMs, forget);
    outgoing.set(key, dialled);
    dialled.catch(forget);
    return dialled;
  };

  return {
    port: listeners.port,
    tlsPort: listeners.tlsPort,
    async flowTo(hop, timeoutMs) {
      if (hop.protocol !== 'UDP') return connectionTo(hop, timeoutMs);
      const { address, localHost } = await route(hop.host);
      const listener = listeners.udp.find(({ host }) => host === localHost);
      if (!listener) throw new Error(`no UDP socket reaches ${hop.host}`);
      return listener.flowTo(address, hop.port);
    },
    advertisedHost: ({ localHost, host }) => advertised(localHost, host),
    async advertisedHostFor(peer) {
      if (settings.advertisedHost) return settings.advertisedHost;
      const { address, localHost } = await route(peer);
      return advertised(localHost, address);
    },
    advertisedPort: (protocol) =>
      protocol === 'TLS'
        ? (settings.advertisedTlsPort ?? listeners.tlsPort)
        : (settings.advertisedPort ?? listeners.port),
    setTls(next) {
      tls = next;
      for (const server of listeners.tls) server.setSecureContext(next);
    },
    close() {
      isClosed = true;
      listeners.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
