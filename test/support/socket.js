import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished } from 'vitest';

/** A bare connection to a server, for what an HTTP client would not send. */
export async function openSocket({ url }) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1');
  let received = '';
  socket.on('data', (chunk) => (received += chunk)).on('error', () => undefined);
  onTestFinished(() => socket.destroy());
  await once(socket, 'connect');
  return {
    write: (text) => socket.write(text),
    destroy: () => socket.destroy(),
    /** All that has come so far, once it matches. */
    async until(pattern) {
      await expect.poll(() => received, { timeout: 15_000, interval: 10 }).toMatch(pattern);
      return received;
    },
  };
}
