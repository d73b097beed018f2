import { readFileSync } from 'node:fs';
import { expect, it, vi } from 'vitest';
import { scene } from '../sip/scene.js';
import { freePort } from '../support/free-port.js';
import { scratchFile } from '../support/scratch.js';
import { launch, startKamailio } from './programs.js';
import { scenario } from './scenario.js';

const PATIENCE = { timeout: 15_000 };

it.each([
  ['udp', 'directly'],
  ['tcp', 'directly'],
  ['udp', 'through Kamailio'],
  ['tcp', 'through Kamailio'],
])('SIPp follows a collection over %s %s', async (transport, way) => {
  const { xdms, asOwner, rename, held, collection, path, tag } = await scene();
  const isDirect = way === 'directly';
  const peer = isDirect ? xdms.sipPort : (await startKamailio()).sipPort;
  const log = scratchFile('notifications.log', '');
  const sipp = launch('sipp', [
    ...['-sf', scratchFile('scenario.xml', scenario(xdms.sipPort, transport, asOwner(collection)))],
    ...['-t', `${transport[0]}1`, '-i', '127.0.0.1', '-p', await freePort(), '-bind_local', '-ci', '127.0.0.1'],
    ...['-m', 1, '-max_socket', 100, '-nostdin', '-timeout', 20, '-timeout_error', '-trace_logs', '-log_file', log],
    `127.0.0.1:${peer}`,
  ]);
  const notifications = () =>
    readFileSync(log, 'utf8')
      .split(/^NOTIFY /m)
      .slice(1);
  await vi.waitFor(() => expect(notifications(), sipp.output()).toHaveLength(1), PATIENCE);
  const changed = await rename('night shift');

  expect(await sipp.exited, sipp.output()).toBe(0);
  const told = notifications().map((text) => [/State: (\w+)/.exec(text)[1], /<document .*>/.exec(text)[0]]);
  const patch = '<replace sel="*/*[3]/text()[1]">night shift</replace>';
  expect(told).toEqual([
    ['active', `<document sel="${path}" new-etag="${tag}"/>`],
    ['active', `<document sel="${path}" previous-etag="${tag}" new-etag="${changed}">${patch}</document>`],
    ['active', `<document sel="${path}" new-etag="${changed}"/>`],
    ['terminated', `<document sel="${path}" new-etag="${changed}"/>`],
  ]);
  expect(notifications().filter((text) => text.includes('X-Relayed-By'))).toHaveLength(isDirect ? 0 : 4);
  await expect.poll(held).toBe(0);
});
