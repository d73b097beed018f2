import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { node } from '../support/client.js';
import {
  DEVICE,
  initialConfiguration,
  initialMaster,
  sampleGroup,
  serviceConfiguration,
  ueConfiguration,
  withValue,
} from '../support/configurations.js';
import { changed, FIXTURES } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serve, serveAll } from '../support/server.js';

const initial = initialConfiguration();
const misspelt = initial.xml.replaceAll('HPLMN', 'HPLM');

describe('a configuration that breaks its schema', () => {
  it('is stored with a finding; a strict server refuses it, and still takes an edit that adds no error', async () => {
    const store = scratchPath('xdms.db');
    const lenient = await serve({ store });
    expect((await lenient.put(initial.path, misspelt)).headers['xdms-findings']).toBe('1');
    expect((await lenient.api('findings', { document: initial.path })).json.findings).toMatchObject([
      { id: 'configuration-schema', line: 16, selector: 'mcptt-UE-initial-configuration/on-network/HPLM' },
    ]);
    expect((await lenient.api('documents')).json.items).toMatchObject([{ displayName: 'Engine 7 radio' }]);
    await lenient.close();

    const strict = await serve({ store, strict: true });
    expect(await strict.put(`${initial.path}-2`, misspelt)).toConflict('schema-validation-error', /HPLM/);
    const timer = node(initial.path, '*/on-network/Timers/T100');
    expect(await strict.put(timer, '<T100>9</T100>')).toHaveStatus(200);
    expect(await strict.put(timer, '<T100>999</T100>')).toConflict('schema-validation-error', /999/);
  });

  it('is taken by a strict server that ignores the finding', async () => {
    const xdms = await serve({ strict: true, ignoreFindings: ['configuration-schema', 'repeated-member'] });
    expect(await xdms.put(initial.path, misspelt)).toHaveStatus(201);
  });
});

describe('a file that tells its own address', () => {
  const xdms = serveAll({ seed: FIXTURES });
  const validated = async (xml) =>
    (await xdms.raw('POST', '/api/v1/validate', { 'content-type': 'application/xml' }, xml)).json;

  it('is judged by the API with no address given, also a master and a group that is stored', async () => {
    const idsIn = async (xml) => (await validated(xml)).findings.map(({ id }) => id);
    expect(await idsIn(initialMaster().xml.replaceAll('HPLMN', 'HPLM'))).toEqual(['configuration-schema']);
    expect(await idsIn(withValue(serviceConfiguration('mcptt').xml, 'hang-time', 'PT1M'))).toEqual([
      'duration-in-seconds',
    ]);
    expect(await idsIn(withValue(sampleGroup('command').xml, 'join-handling', 'yes'))).toEqual(['group-schema']);
  });

  it('is imported there, in any encoding, with the roots of the server', async () => {
    const folder = dirname(
      scratchFile('a.xml', Buffer.from(`\uFEFF${initial.xml.replace('UTF-8', 'UTF-16')}`, 'utf16le')),
    );
    const files = {
      'b.xml': changed(ueConfiguration('mcvideo').xml, ' domain=', ' XUI-URI="sip:erin@example.org" domain='),
      'c.xml': withValue(serviceConfiguration('mcptt').xml, 'hang-time', 'PT1M'),
      'd.xml': changed(sampleGroup('command').xml, 'sip:command@', 'sip:ladder@'),
    };
    for (const [name, xml] of Object.entries(files)) writeFileSync(join(folder, name), xml);
    expect(await cli(['import', '--url', xdms.url, folder])).toMatchObject({
      status: 0,
      stdout: 'Imported 4 documents: 3 created, 1 changed, 0 unchanged.\n',
      stderr: expect.stringMatching(/c\.xml:\d+: warning: <hang-time> is "PT1M"/),
    });
    const urn = `urn:uuid:${DEVICE}`;
    expect((await xdms.get(`org.3gpp.mcptt.ue-init-config/users/sip:${urn}/${urn}`)).text).toBe(
      initial.xml.replaceAll('{{xcapRoot}}', `${xdms.xcapRoot}/`),
    );
    expect((await xdms.get(`org.3gpp.mcvideo.ue-config/users/sip:erin@example.org/${urn}`)).text).toBe(files['b.xml']);
    expect((await xdms.get('org.openmobilealliance.groups/global/byGroupID/sip:ladder@example.org')).text).toBe(
      files['d.xml'],
    );
  });

  it('is not guessed at where it is for no one device', async () => {
    await expect(serve({ seed: scratchFile('any.xml', initialMaster().xml) })).rejects.toThrow(
      /any\.xml:2: the configuration does not name one device .* org\.3gpp\.mcptt\.ue-init-config\/users\/<XUI>\//,
    );
  });
});

it('validate names the usage, says where only the form is checked, and applies the schemas of a settings file', async () => {
  const [broken, unknown] = [scratchFile('a.xml', misspelt), scratchFile('b.xml', ueConfiguration('mcdata').xml)];
  const { status, stdout } = await cli(['validate', broken, unknown]);
  expect([status, ...stdout.split('\n')]).toEqual([
    0,
    expect.stringMatching(/a\.xml:16: warning: Element 'HPLM'.*\[configuration-schema, TS 24.484, second-hand\]$/),
    `${broken}: valid (org.3gpp.mcptt.ue-init-config), with 1 finding`,
    `${unknown}: valid (org.3gpp.mcdata.ue-config; well-formed, and no schema is known)`,
    '',
  ]);
  const schemas = { 'org.3gpp.mcptt.ue-init-config': `${FIXTURES}/../schemas/configuration/ue-init-config.xsd` };
  const config = scratchFile('xdms.json', JSON.stringify({ schemas }));
  expect(await cli(['validate', '--config', config, broken])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('HPLM'),
  });
});
