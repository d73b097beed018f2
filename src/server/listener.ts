import type { AddressInfo, Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';
import { codeOf, messageOf, SettingsError } from '../runtime/errors.js';
import type { Settings } from './settings.js';

const SWEEP_MS = 20;

export interface Listener {
  /** Under which this machine reaches the server. */
  readonly url: string;
  /** Takes no more connections, and lets the requests under way finish. */
  close(): Promise<void>;
}

/** Under which this machine reaches a server that listens on `port`. */
export function localUrl({ host, tls }: Settings, port: number): string {
  const name = host === '0.0.0.0' ? '127.0.0.1' : host === '::' ? '[::1]' : host.includes(':') ? `[${host}]` : host;
  return `${tls ? 'https' : 'http'}://${name}:${port}`;
}

export async function listen(app: FastifyInstance, settings: Settings): Promise<Listener> {
  const { host, port, limits } = settings;
  const { server } = app;
  const sockets = new Set<Socket>();
  const track = (socket: Socket): void => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  };
  // Only the TLS socket tells that a handshake was followed by no request.
  server.on('connection', track).on('secureConnection', track);
  try {
    await app.listen({ host, port });
  } catch (error) {
    const setting = codeOf(error) === 'EADDRINUSE' || codeOf(error) === 'EACCES' ? 'port' : 'host';
    throw new SettingsError(
      `${setting}: cannot listen on ${host}:${port} (${messageOf(error)}). Choose another with --${setting}.`,
    );
  }

  return {
    url: localUrl(settings, (server.address() as AddressInfo).port),
    async close() {
      // Node closes only the connections that are idle at this moment, and none that has yet to send a byte.
      const deadline = Date.now() + limits.requestSeconds * 1000;
      const sweep = setInterval(() => {
        server.closeIdleConnections();
        for (const socket of sockets) if (socket.bytesRead === 0 || Date.now() > deadline) socket.destroy();
      }, SWEEP_MS);
      await app.close().finally(() => clearInterval(sweep));
    },
  };
}
