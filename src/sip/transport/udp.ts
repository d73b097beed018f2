import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { isIPv4, isIPv6 } from 'node:net';
import { parseDatagram } from '../message/parse.js';
import { unmapped, type Flow, type Receive } from './flow.js';

// After an outage, a whole fleet subscribes at once. The system may grant less.
const RECEIVE_BUFFER_BYTES = 8 << 20;

export interface UdpListener {
  readonly host: string;
  readonly flowTo: (address: string, port: number) => Flow;
  readonly close: () => void;
}

const socketFor = (host: string, recvBufferSize?: number): Socket =>
  createSocket({ type: isIPv6(host) ? 'udp6' : 'udp4', recvBufferSize });

export async function listenUdp(host: string, port: number, limit: number, receive: Receive): Promise<UdpListener> {
  const socket = socketFor(host, RECEIVE_BUFFER_BYTES);
  try {
    await once(socket.bind(port, host), 'listening');
  } catch (error) {
    socket.close();
    throw error;
  }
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

/** The address from which this machine reaches `address`. Connecting a UDP socket sends nothing. */
export async function localAddressTowards(address: string): Promise<string> {
  const probe = socketFor(address);
  try {
    probe.connect(5060, address);
    await once(probe, 'connect');
    return probe.address().address;
  } finally {
    probe.close();
  }
}
