import { beforeAll, expect, it } from 'vitest';
import { bearer, node } from '../support/client.js';
import { parseXml } from '../support/conflict.js';
import { serve, serveAll } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

const [OWNER, ALICE] = ['sip:provisioning@example.org', 'sip:alice@example.org'];
const [INITIAL, UE] = ['org.3gpp.mcptt.ue-init-config', 'org.3gpp.mcptt.ue-config'];
const UUID = '00000000-0000-4000-8000-0000000000aa';
const idms = createIssuer();
const xdms = serveAll(() => ({ masterOwner: OWNER, auth: { adminToken: ADMIN_TOKEN, issuers: [idms.settings()] } }));
const [ADMIN, USER] = [bearer(ADMIN_TOKEN), bearer(idms.tokenOf(ALICE))];

const initial = (name, ids) =>
  `<mcptt-UE-initial-configuration xmlns="urn:3gpp:mcptt:mcpttUEinitConfig:1.0" domain="example.org">${ids ? `<mcptt-UE-id>${ids}</mcptt-UE-id>` : ''}<name>${name}</name></mcptt-UE-initial-configuration>`;
const ue = (content, attributes = '') =>
  `<u:mcptt-UE-configuration xmlns:u="urn:3gpp:mcptt:mcpttUEConfig:1.0"${attributes}>${content}</u:mcptt-UE-configuration>`;
const instance = (id) => `<Instance-ID-URN>${id}</Instance-ID-URN>`;
const imeis = (serials = '') => `<IMEI-range><TAC>01234567</TAC>${serials}</IMEI-range>`;
const range = (low, high) => `<SNR-range><Low-SNR>${low}</Low-SNR><High-SNR>${high}</High-SNR></SNR-range>`;
const at = (device, auid = INITIAL) => `${auid}/users/sip:${encodeURIComponent(device)}/${encodeURIComponent(device)}`;
const textsOf = ({ text }, local) =>
  [...parseXml(text).getElementsByTagNameNS('*', local)].map((one) => one.textContent);

beforeAll(async () => {
  const masters = {
    'A-unnamed.xml': initial('unnamed'),
    'DEFAULT-MCPTT-INITIAL-UE.xml': initial('default'),
    'a-model.xml': initial('model', imeis()),
    'b-wide.xml': initial('wide', imeis(range(100, 900))),
    'c-narrow.xml': initial('narrow', imeis(`${range(200, 300)}<SNR>000777</SNR>`)),
    'd-named.xml': initial('named', instance(`urn:uuid:${UUID}`) + instance('urn:gsma:imei:01234567-000250-0')),
  };
  const lines = Object.entries(masters).map(([name, xml]) => ({ document: `${INITIAL}/users/${OWNER}/${name}`, xml }));
  const xml = ue('<u:name>all</u:name>', ` XUI-URI='${OWNER}' Instance-ID-URN=""`);
  expect(await xdms.with(ADMIN).batch([...lines, { document: `${UE}/users/${OWNER}/all.xml`, xml }])).toHaveStatus(200);
});

it.each([
  ['radio-7', 'default'],
  [`urn:uuid:${UUID}`, 'named'],
  [UUID.toUpperCase(), 'named'],
  ['urn:gsma:imei:01234567-000250-0', 'named'],
  ['urn:gsma:imei:01234567-000200-0', 'narrow'],
  ['urn:gsma:imei:01234567-000300-0;vers=0', 'narrow'],
  ['012345670007779', 'narrow'],
  ['urn:gsma:imei:01234567-000301-0', 'wide'],
  ['urn:gsma:imei:01234567-000099-0', 'model'],
  ['urn:gsma:imei:01234568-000250-0', 'default'],
  [`<a>&"$'$&`, 'default'],
])('generates for %s from the %s master, with that ID alone', async (device, master) => {
  const response = await xdms.get(at(device));
  expect(textsOf(response, 'name')).toEqual([master]);
  expect(textsOf(response, 'mcptt-UE-id')).toEqual([device]);
});

it('gives a generated document a stable tag and node selectors, and stores nothing', async () => {
  const { etag } = await xdms.get(at('radio-1'));
  expect(await xdms.get(at('radio-1'), { 'if-none-match': etag })).toHaveStatus(304);
  expect((await xdms.get(at('radio-2'))).etag).not.toBe(etag);
  for (const device of ['radio-1', 'radio-22']) {
    expect((await xdms.get(node(at(device), '*/mcptt-UE-id/Instance-ID-URN'))).text).toBe(instance(device));
  }
  expect((await xdms.with(ADMIN).api('documents', { q: 'radio' })).json.items).toEqual([]);
  expect(await xdms.delete(at('radio-1'), ADMIN)).toHaveStatus(404);
});

it("lists a device's document in its directory, with the tag of a GET, and none in a user's", async () => {
  for (const xui of ['radio-3', 'sip:radio-3']) {
    const path = `${UE}/users/${xui}/radio-3`;
    const { etag, bytes } = await xdms.get(path, USER);
    const listing = await xdms.get(`${UE}/users/${xui}/`, USER);
    expect(listing.text).toMatch(new RegExp(`${path}" etag=${etag} .* size="${bytes.length}"`));
    expect(await xdms.get(`${UE}/users/${xui}/`, { ...USER, 'if-none-match': listing.etag })).toHaveStatus(304);
  }
  expect((await xdms.get(`${UE}/users/${ALICE}/`, USER)).text).not.toContain('<entry');
});

it("fills in a UE configuration in a user's directory, for that user alone", async () => {
  const id = '<u:mcptt-UE-id><u:Instance-ID-URN>radio-4</u:Instance-ID-URN></u:mcptt-UE-id>';
  expect((await xdms.get(`${UE}/users/${ALICE}/radio-4`, USER)).text).toBe(
    ue(`${id}<u:name>all</u:name>`, ` XUI-URI="${ALICE}" Instance-ID-URN="radio-4"`),
  );
  expect(textsOf(await xdms.get(`${UE}/users/${ALICE}/mcptt-ue-configuration.xml`, USER), 'name')).toEqual(['all']);
  expect(await xdms.get(`${UE}/users/sip:bob@example.org/radio-4`, USER)).toHaveStatus(403);
  expect(await xdms.get(`${UE}/users/${OWNER}/all.xml`, USER)).toHaveStatus(403);
  expect(await xdms.get(at('radio-4', UE))).toHaveStatus(403);
});

it('generates nothing at an address that names no device', async () => {
  for (const path of [`${INITIAL}/users/a/b`, `${UE}/users/${ALICE}/slip.xml`, `${UE}/users/${OWNER}/radio`]) {
    expect(await xdms.get(path, ADMIN), path).toHaveStatus(404);
  }
});

it("prefers a device's own document, under either of its addresses, for as long as it exists", async () => {
  const own = ue('<u:name>own</u:name>');
  const { etag } = await xdms.put(`${UE}/users/radio-5/radio-5`, own, ADMIN);
  for (const path of [at('radio-5', UE), `${UE}/users/${ALICE}/radio-5`]) {
    expect(await xdms.get(path, USER)).toMatchObject({ text: own, etag });
  }
  await xdms.delete(`${UE}/users/radio-5/radio-5`, ADMIN);
  expect(textsOf(await xdms.get(at('radio-5', UE), USER), 'name')).toEqual(['all']);
});

it('follows a master as it changes and goes, and has none without masterOwner', async () => {
  const [open, plain] = [await serve({ masterOwner: OWNER.replace('example', 'EXAMPLE') }), await serve()];
  const master = `${INITIAL}/users/${OWNER}/m.xml`;
  await plain.put(master, initial('one'));
  expect(await plain.get(at('radio'))).toHaveStatus(404);
  await open.put(master, initial('one').replace(/><name>.*/, '/>'));
  const first = await open.get(at('radio'));
  expect(textsOf(first, 'Instance-ID-URN')).toEqual(['radio']);
  await open.put(master, initial('two'));
  expect(textsOf(await open.get(at('radio'), { 'if-none-match': first.etag }), 'name')).toEqual(['two']);
  await open.put(master, initial('two', instance('another')));
  expect(await open.get(at('radio'))).toHaveStatus(404);
});
