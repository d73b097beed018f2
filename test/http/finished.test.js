import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { BIN, serveProcess } from '../support/cli.js';
import { openChanges } from '../support/events.js';
import { hold, open } from '../support/stores.js';
import { sql, usePostgres } from '../support/postgres.js';
import { profile } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';

const postgres = usePostgres();
const LONG = { timeout: 20_000 };

const logged = ({ output }, message) =>
  output.stderr
    .split('\n')
    .filter((line) => line.endsWith(`"msg":"${message}"}`))
    .map((line) => JSON.parse(line));

it('logs a batch whose command was interrupted, which says where to learn the outcome', async () => {
  const store = await postgres.newStore();
  const xdms = await serveProcess(['--store', store]);
  const { path, user, xml } = profile('mcptt-rel19');
  const held = await hold(await open(store), [{ auid: path.split('/')[0], xui: user }]);
  onTestFinished(() => held.finish());
  const command = spawn(process.execPath, [BIN, 'import', '--url', xdms.url, scratchFile('profile.xml', xml)]);
  onTestFinished(() => command.kill('SIGKILL'));
  const name = new URL(store).searchParams.get('application_name');
  const waiting = "SELECT FROM pg_stat_activity WHERE application_name = $1 AND wait_event_type = 'Lock'";
  await expect.poll(() => sql(store, waiting, [name]), LONG).toHaveLength(1);

  command.kill('SIGINT');
  const [said, exit] = await Promise.all([command.stderr.toArray(), once(command, 'exit')]);
  const [, key] = /^Interrupted\. The outcome is unknown.*changesets --key ([\w-]+)/.exec(said.join(''));
  expect(exit).toEqual([null, 'SIGINT']);
  await held.finish();

  await expect
    .poll(() => logged(xdms, 'request').filter(({ path }) => path === '/api/v1/batch'), LONG)
    .toMatchObject([{ status: 200, answered: false, address: '127.0.0.1' }]);
  expect(logged(xdms, 'batch stored')).toMatchObject([{ key, changed: 1 }]);
  expect(await sql(store, 'SELECT key FROM changesets')).toEqual([{ key }]);
});

it('logs each request once, also a stream that its client ends', async () => {
  const xdms = await serveProcess(['--store', ':memory:']);
  (await openChanges(xdms)).response.destroy();
  await expect.poll(() => logged(xdms, 'request'), LONG).toHaveLength(1);
  await xdms.get('absent/global/a');
  await xdms.api('export');
  await xdms.stop();
  expect(logged(xdms, 'request').map(({ status, answered }) => [status, answered])).toEqual([
    [200, false],
    [404, undefined],
    [200, undefined],
  ]);
});
