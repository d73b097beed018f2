import type { Message } from '../message/message.js';

export type Protocol = 'UDP' | 'TCP' | 'TLS';

/** Where a message goes, or came from. */
export interface Hop {
  readonly protocol: Protocol;
  readonly host: string;
  readonly port: number;
}

/** A connection, or a UDP socket together with one peer. */
export interface Flow extends Hop {
  /** The address of this end; a wildcard for a UDP socket that is bound to one. */
  readonly localHost: string;
  isOpen(): boolean;
  /** Rejects if the bytes could not leave. A datagram may go to another `port` of the peer. */
  send(bytes: Buffer, port?: number): Promise<void>;
  /** Keeps a quiet connection open until then, in milliseconds since 1970. */
  keepUntil?(time: number): void;
  /** Has `listener` called when the connection closes, until the function that it returns is called. */
  onClose?(listener: () => void): () => void;
}

/** Resolves once the message is dealt with, and never rejects. */
export type Receive = (message: Message, flow: Flow) => Promise<void>;

export function isWildcard(host: string): boolean {
  return host === '::' || host === '0.0.0.0';
}

/** A socket of both families shows an IPv4 address in IPv6 form. */
export function unmapped(address = ''): string {
  return address.replace(/^::ffff:(?=[\d.]+$)/, '');
}
