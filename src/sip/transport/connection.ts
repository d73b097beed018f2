import { once } from 'node:events';
import type { Socket } from 'node:net';
import { TLSSocket } from 'node:tls';
import { Framer } from '../message/framer.js';
import type { SipLimits } from '../settings.js';
import { unmapped, type Flow, type Receive } from './flow.js';

// RFC 5626 §3.5.1
const [PING, PONG] = [Buffer.from('\r\n\r\n'), Buffer.from('\r\n')];
const LINGER_MS = 1000;
const MOST_UNDER_WAY = 500;

/** Reads messages from a TCP or TLS connection, whichever side opened it, until it is idle or makes no sense. */
export function serveConnection(socket: Socket, limits: SipLimits, receive: Receive): Flow {
  const framer = new Framer(limits.messageBytes);
  let keptUntil = 0;
  const closeListeners = new Set<() => void>();
  const flow: Flow = {
    protocol: socket instanceof TLSSocket ? 'TLS' : 'TCP',
    host: unmapped(socket.remoteAddress),
    port: socket.remotePort ?? 0,
    localHost: unmapped(socket.localAddress),
    isOpen: () => socket.writable,
    send(bytes) {
      // A request must not be cut off from its answer.
      if (framer.isBetweenMessages) timer.refresh();
      return new Promise((resolve, reject) => socket.write(bytes, (error) => (error ? reject(error) : resolve())));
    },
    keepUntil: (time) => (keptUntil = Math.max(keptUntil, time)),
    onClose(listener) {
      closeListeners.add(listener);
      return () => closeListeners.delete(listener);
    },
  };

  let timer = setTimeout(() => {
    if (framer.isBetweenMessages && Date.now() < keptUntil) timer.refresh();
    else socket.destroy();
  }, limits.idleSeconds * 1000);
  socket.setNoDelay().on('error', () => undefined);
  socket.on('close', () => {
    clearTimeout(timer);
    for (const listener of closeListeners) listener();
  });

  // RFC 3261 §17.2.2: transactions are independent, and a proxy's connection carries those of many radios.
  let underWay = 0;
  let onDone = (): void => undefined;
  const atMost = async (count: number): Promise<void> => {
    while (underWay > count) await new Promise<void>((resolve) => (onDone = resolve));
  };
  const done = (): void => {
    underWay--;
    onDone();
  };

  // Nothing more is read from a peer who has too many requests waiting, or who leaves the answers unread.
  const read = async (): Promise<void> => {
    for await (const chunk of socket.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      const isFresh = framer.isBetweenMessages;
      if (isFresh && chunk.equals(PING)) socket.write(PONG);
      const messages = framer.push(chunk);
      // A message that trickles in gains no time.
      if (isFresh || messages.length > 0) timer.refresh();
      underWay += messages.length;
      for (const message of messages) void receive(message, flow).then(done);
      await atMost(MOST_UNDER_WAY);
      if (framer.isLost) break;
      if (socket.writableNeedDrain) await once(socket, 'drain');
    }
    await atMost(0);
    if (socket.destroyed) return;
    // Closing with unread input would reset the connection, and the last answer could be lost.
    socket.end().resume();
    clearTimeout(timer);
    timer = setTimeout(() => socket.destroy(), LINGER_MS);
  };
  read().catch(() => socket.destroy());
  return flow;
}
