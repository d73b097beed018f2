import { readFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { once } from 'node:events';
import { Command } from 'commander';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { withEdits } from '../../../src/cli/fleet/edit-flags.js';
import { describeObstacles } from '../../../src/cli/fleet/long-answer.js';
import { authSettings, fleetOf, member, newOrganisation, STORM, withStrayAffiliation } from '../../fleet/scene.js';
import { cli } from '../../support/cli.js';
import { bearer } from '../../support/client.js';
import { profile } from '../../support/profiles.js';
import { scratchPath } from '../../support/scratch.js';
import { serveAll } from '../../support/server.js';
import { ADMIN_TOKEN } from '../../support/tokens.js';

const xdms = serveAll(() => ({ auth: authSettings() }));
let admin;
beforeAll(() => void (admin = fleetOf(xdms)));
const runAt = (url, ...args) => cli(args, { env: { XDMS_URL: url, XDMS_TOKEN: ADMIN_TOKEN } });
const run = (...args) => runAt(xdms.url, ...args);
const json = async (...args) => JSON.parse((await run(...args, '--json')).stdout);

/** A proxy that passes only the first line of progress of a POST's answer, and then ends it cleanly. */
async function cuttingProxy() {
  const proxy = createServer((incoming, outgoing) => {
    const { method, url, headers } = incoming;
    const onward = request(xdms.url + url, { method, headers }, async (answer) => {
      outgoing.writeHead(answer.statusCode, { 'content-type': answer.headers['content-type'] });
      const whole = Buffer.concat(await answer.toArray());
      outgoing.end(method === 'POST' ? '{"progress":{"step":"storing","done":0,"total":1}}\n' : whole);
    });
    incoming.pipe(onward);
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => proxy.close());
  return `http://127.0.0.1:${proxy.address().port}`;
}

it('takes a storm from the roster to its undo', async () => {
  const organisation = newOrganisation();
  const [quick, slow] = [member(organisation), withStrayAffiliation(member(organisation))];
  await admin.store([quick, slow, member(newOrganisation())]);
  const file = scratchPath('responders.csv');
  expect(await json('roster', file, '--organisation', organisation)).toEqual({ file, rows: 2 });
  expect(await json('findings')).toEqual([{ id: 'unknown-implicit-group', documents: 1 }]);
  expect(await json('findings', 'unknown-implicit-group')).toEqual([slow.path]);

  const change = ['change', '--users', file, '--add-group', STORM, '--implicit', '--message', 'Storm'];
  expect((await run(...change, '--dry-run')).stdout).toMatch(/^\+ +<uri-entry>sip:storm[^]*Would change 2 profiles/m);
  const { changeset, ...rest } = await json(...change);
  expect(rest).toEqual({ changed: [quick.path, slow.path], unchanged: 0 });
  expect((await run('changesets', `${changeset}`)).stdout).toMatch(/Storm\n2 documents, by admin-token[^]*2 pending/);

  await admin.as(quick.user).get(quick.path);
  expect((await run('delivery', quick.path, '--wait', '20')).stdout).toMatch(/^fetched [^]*does not prove/m);
  const waited = await run('delivery', '--changeset', `${changeset}`, '--wait', '0', '--pending', '--json');
  expect([waited.status, JSON.parse(waited.stdout)]).toMatchObject([1, [{ document: slow.path, state: 'pending' }]]);

  await admin.store([quick]);
  const refused = await run('undo', `${changeset}`);
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringMatching(`^${quick.path}: [^]*--skip-changed`)]);
  expect((await json('undo', `${changeset}`, '--skip-changed')).changed).toEqual([slow.path]);
});

it('takes no cut answer for a whole one', async () => {
  const [url, one] = [await cuttingProxy(), member(newOrganisation())];
  const earlier = await admin.store([one]);
  const file = scratchPath('roster.csv');
  expect(await runAt(url, 'roster', file)).toMatchObject({ status: 2, stderr: expect.stringContaining('broke off') });
  expect(() => readFileSync(file)).toThrow('ENOENT');

  const { status, stdout } = await runAt(url, 'change', '--user', one.user, '--disable', '--json');
  expect([status, JSON.parse(stdout)]).toEqual([0, { changeset: earlier + 1, changed: [one.path], unchanged: null }]);
});

it.each([
  [['--disable'], '--all'],
  [['--organisation', '', '--disable'], 'It is empty'],
  [['--organisation', 'A', '--organisation', 'B', '--disable'], 'only once'],
])('calls change %j wrong usage', async (args, cause) => {
  expect(await run('change', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
});

it('names every profile in the way, and a cause that many share once', () => {
  const many = Array.from({ length: 10 }, (_, n) => ({ subject: `p${n}`, message: 'No target.' }));
  expect(describeObstacles([{ subject: 'odd', message: 'No room.' }, ...many])).toEqual([
    'odd: No room.',
    ...many.map(({ subject }) => `  ${subject}`),
    'Each of these 10: No target.',
  ]);
});

it('gives each detail to its own edit, and refuses one that has none', () => {
  const editsOf = (line) => {
    const command = new Command();
    const given = withEdits(command);
    command.parse(line.split(' ').filter(Boolean), { from: 'user' });
    return given();
  };
  expect(
    editsOf('--group-name A --add-group a --add-group b --implicit --replace-group c --with d --set p=TRUE'),
  ).toEqual([
    { kind: 'add-group', uri: 'a', name: 'A' },
    { kind: 'add-group', uri: 'b', implicit: true },
    { kind: 'replace-group', uri: 'c', with: 'd' },
    { kind: 'permission', name: 'p', value: true },
  ]);
  expect(() => editsOf('')).toThrow('Say what to change');
  expect(() => editsOf('--disable --implicit')).toThrow('after --add-group');
  expect(() => editsOf('--replace-group c')).toThrow('--with');
  expect(() => editsOf('--set p=yes')).toThrow('PERMISSION=true');
});

it('lists the newest changesets up to a limit, and refuses a limit of 0', async () => {
  for (const { path, xml } of [profile('mcptt-rel16'), profile('mcptt-rel16')])
    await xdms.with(bearer(ADMIN_TOKEN)).batch([{ document: path, xml }], { message: path });
  expect(await json('changesets', '--limit', '1')).toHaveLength(1);
  expect(await run('changesets', '--limit', '0')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(/--limit.*Give 1 or more/),
  });
});
