import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, it, onTestFinished, vi } from 'vitest';
import { scene } from '../sip/scene.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { scenario } from './scenario.js';

const PROXY_SETTINGS = fileURLToPath(new URL('kamailio.cfg', import.meta.url));
const PATIENCE = { timeout: 15_000 };

async function freePort() {
  const probe = net.createServer();
  await once(probe.listen(0, '127.0.0.1'), 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Runs a program until the test ends. `output()` is what it has printed. */
async function launch(program, args, debianPackage) {
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const child = spawn(program, args.map(String), { env, stdio: ['ignore', 'pipe', 'pipe'] });
  await once(child, 'spawn').catch(() => expect.fail(`${program} is needed: install the package ${debianPackage}`));
  let text = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (text += chunk));
  const exited = once(child, 'exit').then(([status]) => status);
  onTestFinished(() => (child.kill(), exited));
  return { exited, output: () => text };
}

async function startProxy() {
  const port = await freePort();
  const addresses = ['udp', 'tcp'].flatMap((transport) => ['-l', `${transport}:127.0.0.1:${port}`]);
  const folder = dirname(scratchPath('run'));
  const { output } = await launch(
    'kamailio',
    ['-DD', '-E', '-f', PROXY_SETTINGS, '-Y', folder, ...addresses],
    'kamailio',
  );
  await vi.waitFor(async () => {
    const socket = net.connect(port, '127.0.0.1');
    await once(socket, 'connect').catch(() => expect.fail(`Kamailio does not listen: ${output()}`));
    socket.destroy();
  }, PATIENCE);
  return port;
}

it.each([
  ['udp', 'directly'],
  ['tcp', 'directly'],
  ['udp', 'through Kamailio'],
  ['tcp', 'through Kamailio'],
])('SIPp follows a collection over %s %s', async (transport, way) => {
  const { xdms, asOwner, rename, held, collection, path, tag } = await scene();
  const isDirect = way === 'directly';
  const peer = isDirect ? xdms.sipPort : await startProxy();
  const log = scratchFile('notifications.log', '');
  const sipp = await launch(
    'sipp',
    [
      ...['-sf', scratchFile('scenario.xml', scenario(xdms.sipPort, transport, asOwner(collection)))],
      ...['-t', `${transport[0]}1`, '-i', '127.0.0.1', '-p', await freePort(), '-bind_local', '-ci', '127.0.0.1'],
      ...['-m', 1, '-max_socket', 100, '-nostdin', '-timeout', 20, '-timeout_error', '-trace_logs', '-log_file', log],
      `127.0.0.1:${peer}`,
    ],
    'sip-tester',
  );
  const notifications = () =>
    readFileSync(log, 'utf8')
      .split(/^NOTIFY /m)
      .slice(1);
  await vi.waitFor(() => expect(notifications(), sipp.output()).toHaveLength(1), PATIENCE);
  const changed = await rename('night shift');

  expect(await sipp.exited, sipp.output()).toBe(0);
  const told = notifications().map((text) => [/State: (\w+)/.exec(text)[1], /<document .*>/.exec(text)[0]]);
  expect(told).toEqual([
    ['active', `<document sel="${path}" new-etag="${tag}"/>`],
    ['active', `<document sel="${path}" previous-etag="${tag}" new-etag="${changed}"/>`],
    ['active', `<document sel="${path}" new-etag="${changed}"/>`],
    ['terminated', `<document sel="${path}" new-etag="${changed}"/>`],
  ]);
  expect(notifications().filter((text) => text.includes('X-Relayed-By'))).toHaveLength(isDirect ? 0 : 4);
  await expect.poll(held).toBe(0);
});
