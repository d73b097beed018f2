import { spawn } from 'node:child_process';
import { once } from 'node:events';
import net from 'node:net';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, vi } from 'vitest';
import { freePort } from '../support/free-port.js';
import { needs } from '../support/needs.js';
import { scratchPath } from '../support/scratch.js';

const PROXY_SETTINGS = fileURLToPath(new URL('kamailio.cfg', import.meta.url));

/** Runs a program until the test ends. `output()` is what it has printed. */
export function launch(program, args) {
  const child = spawn(needs(program), args.map(String), { stdio: ['ignore', 'pipe', 'pipe'] });
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (text += chunk));
  const exited = once(child, 'exit').then(([status]) => status);
  const stop = () => (child.kill(), exited);
  onTestFinished(stop);
  return { exited, stop, output: () => text };
}

/** A record-routing proxy with Kamailio's defaults, on UDP and TCP. It sends each request to its Request-URI. */
export async function startKamailio() {
  const sipPort = await freePort();
  const addresses = ['udp', 'tcp'].flatMap((transport) => ['-l', `${transport}:127.0.0.1:${sipPort}`]);
  let running;
  const start = async () => {
    running = launch('kamailio', ['-DD', '-E', '-f', PROXY_SETTINGS, '-Y', dirname(scratchPath('run')), ...addresses]);
    const probe = async () => {
      const socket = net.connect(sipPort, '127.0.0.1');
      await once(socket, 'connect').catch(() => expect.fail(`Kamailio does not listen: ${running.output()}`));
      socket.destroy();
    };
    await vi.waitFor(probe, { timeout: 15_000 });
  };
  await start();
  return { sipPort, start, stop: () => running.stop(), output: () => running.output() };
}
