import { describe, expect, it } from 'vitest';
import { parseAddress } from '../../src/xcap/uri.js';
import { node } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { commit, open, update } from '../support/stores.js';

const DISABLE = '<Status>false</Status>';
let stores = 0;

/** A server on a store that a more lenient release has filled, and whose summaries name `edition`. */
async function inherited(profiles, edition, settings = {}) {
  const location = scratchPath(`inherited-${++stores}.db`);
  const store = await open(location);
  await commit(
    store,
    profiles.map(({ path, xml }, index) => update(parseAddress(path), xml, { edition, index })),
  );
  await store.close();
  return serve({ store: location, ...settings });
}

describe('a stored profile with a latitude in degrees', () => {
  const sample = profile('mcptt-rel16');
  const bare = changed(sample.xml, /<(OffNetworkGroupServerInfo|GroupServerInfo)>[^]*?<\/\1>/g, '');
  const { path } = sample;
  const xml = changed(bare, '>4660337<', '>51.5<');
  const line = xml.slice(0, xml.indexOf('51.5')).split('\n').length;
  const start = () => inherited([{ path, xml }], 'rel19');

  it('is served, listed and explained as Rel-16, with its error and without a false area', async () => {
    const xdms = await start();
    expect((await xdms.get(path)).text).toBe(xml);
    expect((await xdms.api('documents')).json.items).toHaveLength(1);
    const { json } = await xdms.api('explanation', { document: path });
    expect(json).toMatchObject({
      edition: 'rel16',
      errors: [{ line, message: expect.stringContaining("'51.5'") }],
      errorCount: 1,
      areas: [{ shape: { type: 'arc' } }],
      preselected: true,
      preselectedByDefault: true,
    });
    expect(JSON.stringify(json.sections)).toMatch(/CANNOT BE READ.*Latitude 51.5/);
    expect((await xdms.api('findings', { document: path })).json).toMatchObject({ valid: false, problems: [{ line }] });
    expect((await xdms.api('management-object', { document: path })).json.notes[0]).toMatchObject({ line });
  });

  it('is not called valid while it keeps the error, though a PUT would take it', async () => {
    const xdms = await start();
    const validated = async (text) =>
      (await xdms.raw('POST', '/api/v1/validate', { 'content-type': 'application/xml' }, text)).json;
    const renamed = changed(xml, 'Alice', 'Alicia');
    expect(await validated(renamed)).toMatchObject({ valid: false, storable: true, problems: [{ line }] });
    expect(await validated(changed(xml, 'N2>8', 'N2>many'))).toMatchObject({ valid: false, storable: false });
    expect(await validated(bare)).toMatchObject({ valid: true, storable: true, problems: [] });
  });

  it('takes each kind of edit that adds no error', async () => {
    const xdms = await start();
    const disabled = await xdms.put(node(path, '*/Status'), DISABLE);
    expect(disabled).toHaveStatus(200);
    expect(disabled.headers['xdms-findings']).toBe('1');
    expect((await xdms.api('documents')).json.items).toMatchObject([{ edition: 'rel16', enabled: false }]);
    expect(await xdms.put(path, changed(xml, '<Status>', '\n\n$&'))).toHaveStatus(200);
    expect(await xdms.batch([{ document: path, xml: changed(xml, 'Alice', 'Alicia') }])).toHaveStatus(200);
    expect(await xdms.post('preselection', { document: path })).toHaveStatus(200);
    const preview = await xdms.post('preview', { document: path, xml, edit: { kind: 'status', enabled: false } });
    expect(preview.json.explanation).toMatchObject({ enabled: false, errors: [{ line }] });
  });

  it('refuses a new error and names that one, and the old one again once it is mended', async () => {
    const xdms = await start();
    const worse = changed(xml, '<MaxAffiliationsN2>8', '<MaxAffiliationsN2>many');
    expect(await xdms.put(path, worse)).toConflict('schema-validation-error', /many/);
    expect(await xdms.put(path, changed(xml, '>4660337<', '>51.5<'))).toConflict('schema-validation-error', /51.5/);
    expect(await xdms.put(path.replace('mcptt-user-profile-1.xml', 'copy'), xml)).toHaveStatus(409);
    expect(await xdms.put(path, bare)).toHaveStatus(200);
    expect(await xdms.put(path, xml)).toConflict('schema-validation-error', /51.5/);
  });
});

it('disables a profile under strict despite its findings, and takes no further one', async () => {
  const first = profile('mcptt-rel19');
  const xml = changed(first.xml, /<EmergencyAlert>[^]*?<\/EmergencyAlert>/, '');
  const second = profile('mcptt-rel19', first.user, 2);
  const xdms = await inherited([second, { ...first, xml }], 'rel19', { strict: true });
  expect(await xdms.put(node(first.path, '*/Status'), DISABLE)).toHaveStatus(200);
  expect(await xdms.delete(node(first.path, '*/Common/UserAlias'))).toConflict('constraint-failure', /UserAlias/);
  expect((await xdms.api('explanation', { document: first.path })).json).toMatchObject({
    errors: [],
    preselected: false,
  });
});

it.each(['rel13-draft', 'rel16'])(
  'explains and disables a profile of %s after that edition is turned off',
  async (edition) => {
    const stored = profile(`mcptt-${edition}`);
    const xdms = await inherited([stored], edition, { editions: { mcptt: ['rel19'] } });
    expect(await xdms.put(node(stored.path, '*/Status'), DISABLE)).toHaveStatus(200);
    expect(await xdms.put(node(stored.path, '*/Status'), '<Status>off</Status>')).toHaveStatus(409);
    const { json } = await xdms.api('explanation', { document: stored.path });
    expect(json).toMatchObject({ edition, enabled: false });
    expect(json.errors).not.toEqual([]);
  },
);
