import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { changed, profile } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { textOf, useBrowser } from './browser.js';
import { button, card, downloadBy, field, fill, link, save, title } from './operator.js';
import { person, storeAll } from './staff.js';

const xdms = serveAll();
const open = useBrowser();
const explained = async (document) => (await xdms.api('explanation', { document })).json;
const file = (name, content) => ({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });

async function fillIn(page, user) {
  await fill(page, { 'User ID': user, Name: '山田 太郎', Organisation: 'Fire & Rescue' });
  await fill(page, { 'Group ID': 'sip:north@example.org', 'Emergency contact': 'sip:dispatch@example.org' });
  await button(page, 'Add another group').click();
  await fill(page.getByRole('group', { name: 'Group 2' }), { 'Group ID': 'sip:sos@example.org', 'Group name': 'SOS' });
  await field(page, 'Emergency group').selectOption('SOS');
}

it.each(['MCPTT', 'MCVideo', 'MCData'])(
  'makes an %s profile with no findings, from a form that survives a reload',
  async (service) => {
    const { path, user } = profile(`${service.toLowerCase()}-rel19`);
    const page = await open(xdms);
    await link(page, 'New profile').click();
    await field(page, 'Service').selectOption(service);
    await fillIn(page, user);
    await page.reload();
    await button(page, 'Create').click();
    await textOf(title(page)).toBe('山田 太郎');
    const { organisation, groups, emergency } = await explained(path);
    expect([organisation, groups.map(({ uri }) => uri)]).toEqual([
      'Fire & Rescue',
      ['sip:north@example.org', 'sip:sos@example.org'],
    ]);
    expect(emergency.find(({ label }) => label === 'Emergency alert').targets[0].uri).toBe('sip:sos@example.org');
    expect((await xdms.api('findings', { document: path })).json.findings).toEqual([]);
  },
);

it('does not make a new profile over one that exists', async () => {
  const ada = person('ada', 'Ada');
  await storeAll(xdms, [ada]);
  const page = await open(xdms, { page: 'new-profile' });
  await fillIn(page, ada.user);
  await button(page, 'Create').click();
  await textOf(page.getByRole('alert')).toBe('This user already has MCPTT profile 1. Choose another index.');
  expect((await xdms.get(ada.path)).text).toBe(ada.xml);
});

it('copies a colleague', async () => {
  const ben = person('ben', 'Ben');
  await storeAll(xdms, [ben]);
  const page = await open(xdms, { page: 'new-profile' });
  await link(page, 'Copy a colleague').click();
  await fill(page, { 'Find a colleague': 'sip:ben', 'User ID': 'sip:bea@example.org', Name: 'Bea' });
  await page.getByRole('radio', { name: 'Ben' }).check();
  await button(page, 'Continue').click();
  await textOf(title(page)).toBe('Bea');
  await save(page, 'Create');
  expect((await explained(person('bea', 'Bea').path)).groups).toEqual((await explained(ben.path)).groups);
});

it('uploads XML files, all or nothing', async () => {
  const [one, two] = [profile('mcptt-rel16'), profile('mcdata-rel19')];
  const page = await open(xdms, { page: 'upload' });
  await field(page, 'Files').setInputFiles([
    file('one.xml', one.xml),
    file('two.xml', changed(two.xml, '>true<', '>maybe<')),
  ]);
  await button(page, 'Preview').click();
  await textOf(page.getByRole('table', { name: 'Problems' })).toMatch(/two\.xml.*maybe/s);
  expect(await xdms.get(one.path)).toHaveStatus(404);
  await field(page, 'Files').setInputFiles([file('one.xml', one.xml), file('two.xml', two.xml)]);
  await button(page, 'Preview').click();
  await button(page, 'Store 2 documents').click();
  await card(page, 'Delivery').waitFor();
  expect([(await xdms.get(one.path)).text, (await xdms.get(two.path)).text]).toEqual([one.xml, two.xml]);
});

it('takes the sample workbook that it offers', async () => {
  const page = await open(xdms, { page: 'upload' });
  await field(page, 'Template for a sheet').selectOption('Built-in MCVideo profile');
  const { name, buffer } = await downloadBy(page, button(page, 'Sample workbook'));
  await field(page, 'Files').setInputFiles(file(name, buffer));
  await button(page, 'Preview').click();
  await textOf(card(page, 'Preview')).toMatch(/[1-9]\d* new, 0 replaced, 0 already so\.[^]*MCVideo profile/);
});

it("fills the operator's own template from a CSV file in a code page", async () => {
  const { path, user, xml } = profile('mcptt-rel16');
  const page = await open(xdms, { page: 'upload' });
  await field(page, 'Files').setInputFiles(
    file('staff.csv', iconv.encode(`id;name\r\n${user};Иван\r\n`, 'windows-1251')),
  );
  await field(page, 'Encoding').selectOption('windows-1251');
  await field(page, 'Template for a sheet').selectOption('My own template');
  await field(page, 'Template file').setInputFiles(
    file('mine.xml', xml.replaceAll(user, '{{id}}').replace('Alice', '{{name}}')),
  );
  await button(page, 'Preview').click();
  await button(page, 'Store 1 document').click();
  await card(page, 'Delivery').waitFor();
  expect((await xdms.get(path)).text).toBe(changed(xml, 'Alice', 'Иван'));
});
