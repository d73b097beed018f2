import { createSocket, type Socket, type SocketOptions, type SocketType } from 'node:dgram';
import { once } from 'node:events';
import { isIP, isIPv4, isIPv6 } from 'node:net';
import { parseDatagram } from '../message/parse.js';
import { unmapped, type Flow, type Receive } from './flow.js';

// After an outage, a whole fleet subscribes at once.
const RECEIVE_BUFFER_BYTES = 8 << 20;

export interface UdpListener {
  readonly host: string;
  readonly flowTo: (address: string, port: number) => Flow;
  readonly close: () => void;
}

const typeFor = (host: string): SocketType => (isIPv6(host) ? 'udp6' : 'udp4');

// Every address here is numeric, and Node's own look-up would take each datagram through the tick queue.
const asItIs: SocketOptions['lookup'] = (address, _, found) => found(null, address, isIP(address));

export async function listenUdp(host: string, port: number, limit: number, receive: Receive): Promise<UdpListener> {
  const socket = createSocket({ type: typeFor(host), lookup: asItIs });
  try {
    const listening = once(socket, 'listening');
    socket.bind(port, host);
    await listening;
  } catch (error) {
    socket.close();
    throw error;
  }
  enlargeBuffer(socket);
  const newFlow: UdpListener['flowTo'] = (address, peerPort) => ({
    protocol: 'UDP',
    host: address,
    port: peerPort,
    localHost: host,
    isOpen: () => true,
    send: (bytes, to = peerPort) =>
      new Promise((resolve, reject) => {
        const mapped = isIPv6(host) && isIPv4(address) ? `::ffff:${address}` : address;
        socket.send(bytes, to, mapped, (error) => (error ? reject(error) : resolve()));
      }),
  });
  // Most datagrams come from one proxy, and each subscription keeps its flow.
  let last: Flow | undefined;
  const flowTo: UdpListener['flowTo'] = (address, peerPort) =>
    last?.host === address && last.port === peerPort ? last : (last = newFlow(address, peerPort));
  // An error concerns one datagram, and the sender repeats that.
  socket.on('error', () => undefined);
  socket.on('message', (datagram, source) => {
    const message = parseDatagram(datagram, limit);
    if (message) void receive(message, flowTo(unmapped(source.address), source.port));
  });
  return { host, flowTo, close: () => socket.close() };
}

/** Linux grants what it can, and other systems refuse what they cannot. */
function enlargeBuffer(socket: Socket, bytes = RECEIVE_BUFFER_BYTES): void {
  try {
    if (bytes > socket.getRecvBufferSize()) socket.setRecvBufferSize(bytes);
  } catch {
    if (bytes > 1 << 16) enlargeBuffer(socket, bytes / 2);
  }
}

/** The address from which this machine reaches `address`. Connecting a UDP socket sends nothing. */
export async function localAddressTowards(address: string): Promise<string> {
  const probe = createSocket(typeFor(address));
  try {
    probe.connect(5060, address);
    await once(probe, 'connect');
    return probe.address().address;
  } finally {
    probe.close();
  }
}
