import { fileURLToPath } from 'node:url';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { SAMPLE_SHEET } from '../../src/fleet/provisioning/built-in.js';
import { writeSheet } from '../../src/fleet/sheets/write.js';
import { cli } from '../support/cli.js';
import { changed, newUser, profile } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';
import { serve, serveAll } from '../support/server.js';

const xdms = serveAll({ limits: { batchDocuments: 10 } });
const TEMPLATE = changed(
  changed(profile('mcptt-rel16', '{{user}}').xml, '>Alice<', '>{{name}}<'),
  '>12<',
  '>{{priority}}<',
);
const pathOf = (user) => profile('mcptt-rel16', user).path;
const stored = async (user) => (await xdms.get(pathOf(user))).text;

function provision(csv, { template = TEMPLATE, flags = [] } = {}) {
  const args = ['provision', '--url', xdms.url, '--template', scratchFile('template.xml', template), ...flags];
  return cli([...args, 'users.csv'], { cwd: dirname(scratchFile('users.csv', csv)) });
}

it('provisions the example, which a strict server accepts', async () => {
  const strict = await serve({ strict: true });
  const cwd = fileURLToPath(new URL('../../examples', import.meta.url));
  expect(
    await cli(['provision', '--url', strict.url, '--template', 'mcptt-template.xml', 'responders.csv'], { cwd }),
  ).toEqual({
    status: 0,
    stdout: 'Provisioned 3 profiles: 3 created, 0 changed, 0 unchanged.\n',
    stderr: '',
  });
  expect((await strict.api('documents', { name: '007', group: 'Fire South' })).json.items).toMatchObject([
    { displayName: 'Zoé Müller' },
  ]);
});

it('shows in a dry run what it would create, change and leave alone', async () => {
  const [same, renamed, added] = [newUser(), newUser(), newUser()];
  await provision(`user,name,priority\n${same},A,1\n${renamed},B,1`);
  const csv = `user,name,priority\n${same},A,1\n${renamed},+15550100,1\n${added},007,1`;
  expect((await provision(csv, { flags: ['--dry-run'] })).stdout.split('\n')).toEqual([
    `leave  ${pathOf(same)}`,
    `change ${pathOf(renamed)}`,
    `create ${pathOf(added)}`,
    'Dry run of 3 profiles: 1 created, 1 changed, 1 unchanged. Nothing was stored.',
    '',
  ]);
  expect(await xdms.get(pathOf(added))).toHaveStatus(404);
  await provision(csv);
  expect(await stored(renamed)).toContain('>+15550100<');
  expect(await stored(added)).toContain('>007<');
  expect((await xdms.api('history', { document: pathOf(same) })).json).toMatchObject([{ action: 'provision' }]);
});

it("reports its own faults and the server's together, by the line of the file", async () => {
  const good = newUser();
  const rows = [
    'Roster',
    'user,name,priority',
    `${good},"Two\r\nlines",1`,
    '',
    `${newUser()},A,256`,
    ',Nobody,1',
    `${good.replace('example', 'EXAMPLE')},Twin,1`,
    `${newUser()},1.55501E+10,1`,
    'sip:a b@example.org,A,1',
    'Total,6,1',
  ];
  const { status, stderr } = await provision(rows.join('\r\n'));
  expect(status).toBe(1);
  expect(stderr.split('\n')).toEqual(
    [
      'users.csv:1: note: skipped as a title',
      'users.csv:6: Priority value out of range',
      'users.csv:7: the column "user" is empty',
      'users.csv:8: this row and line 3 are both for',
      'users.csv:9: the column "name" has "1.55501E+10": a spreadsheet has rounded',
      'users.csv:10: the user "sip:a b@example.org" holds a space',
      'users.csv:11: the user "Total" is no URI',
      'Nothing was stored.',
      '',
    ].map((start) => expect.stringContaining(start)),
  );
  expect(await xdms.get(pathOf(good))).toHaveStatus(404);
});

it('stores nothing where only the command itself finds a fault', async () => {
  const user = newUser();
  expect((await provision(`user,name,priority\n${user},A,1\n${newUser()},B`)).status).toBe(1);
  expect(await xdms.get(pathOf(user))).toHaveStatus(404);
});

it('reads a template in UTF-16, and says that it guessed the code page of the CSV', async () => {
  const user = newUser();
  const template = Buffer.from(`\uFEFF${changed(TEMPLATE, 'UTF-8', 'UTF-16')}`, 'utf16le');
  const { stderr } = await provision(Buffer.from(`user;name;priority\n${user};Müller;12`, 'latin1'), { template });
  expect(stderr).toMatch(/^users\.csv:2: note: .*Windows-1252, giving "Müller"/);
  expect(await stored(user)).toBe(changed(profile('mcptt-rel16', user).xml, '>Alice<', '>Müller<'));
});

it('points to the template where a profile is not well-formed', async () => {
  const { stderr } = await provision(`user,name,priority\n${newUser()},A,1`, {
    template: changed(TEMPLATE, '&amp;', '&'),
  });
  expect(stderr).toMatch(/^users\.csv:2: .*line 71 of this row's profile; check the template/);
});

it("refuses more rows than the server's limit", async () => {
  const csv = ['user,name,priority', ...Array.from({ length: 50 }, () => `${newUser()},A,1`)].join('\n');
  expect(await provision(csv)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('users.csv:12: a batch has at most 10 rows'),
  });
});

it('refuses two rows for one telephone number', async () => {
  const users = [
    'tel:+1-555-0100',
    'sip:+15550100@example.org',
    'sip:+15550100@ims.example.org;user=phone',
    'tel:+15550100',
  ];
  const { status, stderr } = await provision(['user,name,priority', ...users.map((user) => `${user},A,1`)].join('\n'));
  expect([status, ...stderr.split('\n')]).toEqual([
    1,
    expect.stringMatching(/^users\.csv:4: .*"tel:\+1-555-0100" in line 2 are one telephone number/),
    expect.stringMatching(/^users\.csv:5: .*one telephone number/),
    'Nothing was stored.',
    '',
  ]);
});

it('gives a workbook the result of its CSV file, as one changeset, with a built-in template', async () => {
  const strict = await serve({ strict: true });
  const run = async (format, ...flags) => {
    const input = await writeSheet(format, SAMPLE_SHEET);
    return (await cli(['provision', '--url', strict.url, '--service', 'mcvideo', ...flags, '-'], { input })).stdout;
  };
  expect(await run('xlsx', '--message', 'New crew')).toBe(
    'Provisioned 3 profiles: 3 created, 0 changed, 0 unchanged.\n',
  );
  expect(await run('csv')).toBe('Provisioned 3 profiles: 0 created, 0 changed, 3 unchanged.\n');
  expect((await strict.api('fleet/changesets')).json.items).toMatchObject([{ message: 'New crew', documents: 3 }]);
});

it('needs a template or a service', async () => {
  expect(await cli(['provision', 'users.csv'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--template'),
  });
});
