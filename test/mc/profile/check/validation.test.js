import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { validate } from '../../../../src/index.js';
import { node } from '../../../support/client.js';
import { needs } from '../../../support/needs.js';
import { changed, completeProfile, EDITIONS, newUser, preselected, profile } from '../../../support/profiles.js';
import { serve, serveAll } from '../../../support/server.js';

const xdms = serveAll();
const PRIORITY = 'Priority value out of range';

describe.each(EDITIONS)('%s', (edition) => {
  it('is told from the other editions, also with every element that it has', () => {
    const name = edition.replace(/^\w+-/, '');
    expect(validate(profile(edition).xml)).toMatchObject({ valid: true, edition: name });
    expect(validate(completeProfile(edition))).toMatchObject({ valid: true, edition: name, findings: [] });
  });

  it('has a schema that xmllint can use offline', () => {
    const xmllint = needs('xmllint');
    const lint = (input) =>
      execFileSync(xmllint, ['--nonet', '--noout', '--schema', `schemas/${edition}.xsd`, '-'], {
        input,
        stdio: 'pipe',
      });
    expect(() => lint(completeProfile(edition))).not.toThrow();
    expect(() => lint(changed(completeProfile(edition), /<cp:rule id="[^"]*"/, '<cp:rule'))).toThrow(
      /'id' is required/,
    );
  });

  it('gets its own errors, with line and element', async () => {
    const { path, xml } = profile(edition);
    const phrase = new RegExp(`^line [56]: Element 'Status': 'yes'.*${edition.replace('-', ' ')}`);
    expect(await xdms.put(path, changed(xml, '<Status>true', '<Status>yes'))).toConflict(
      'schema-validation-error',
      phrase,
    );
  });

  it('belongs to the user of its URI', async () => {
    const { path } = profile(edition);
    expect(await xdms.put(path, profile(edition).xml)).toConflict('constraint-failure', 'Wrong User Profile URI');
  });

  it.each([
    ['an IPv6 SIP URI', 'sip:fire-north@example.org', 'sip:g@[2001:db8::1]'],
    ['an empty xml:lang', 'xml:lang="en"', 'xml:lang=""'],
    ['an empty uri-entry', 'sip:fire-north@example.org', ''],
    ["a vendor's action", '</cp:actions>', '<v:allow-x xmlns:v="urn:v">maybe</v:allow-x>$&'],
    ['another case in the host of XUI-URI', /(XUI-URI="[^@]*@)example/, '$1EXAMPLE'],
  ])('accepts %s', async (_, pattern, replacement) => {
    const { path, xml } = profile(edition);
    expect(await xdms.put(path, changed(xml, pattern, replacement))).toHaveStatus(201);
  });
});

it.each([
  ['mcptt-rel16', '<Priority>12', '<Priority>256', PRIORITY],
  ['mcptt-rel16', '<Priority>12', '<Priority>70000', PRIORITY],
  ['mcptt-rel16', '<Priority>20', '<Priority>256', PRIORITY],
  ['mcptt-rel16', '<Priority>20', '<Priority> -<!-- -->1\n', PRIORITY],
  ['mcptt-rel16', '<Priority>12', '<Priority><![CDATA[25]]>&#54;', PRIORITY],
  [
    'mcptt-rel16',
    '<Priority>12</Priority>',
    '<m:Priority xmlns:m="urn:3gpp:mcptt:user-profile:1.0">+0256</m:Priority>',
    PRIORITY,
  ],
  ['mcptt-rel13-draft', '<Priority>5', '<Priority>256', PRIORITY],
  ['mcptt-rel19', 'Priority>10', 'Priority>256', PRIORITY],
  ['mcvideo-rel19', '<Priority>12', '<Priority>256', PRIORITY],
  ['mcdata-rel17', 'Priority>30', 'Priority>-5', PRIORITY],
  ['mcvideo-rel14', 'Priority>40', 'Priority>256', 'ReceptionPriority value out of range'],
  ['mcptt-rel16', '0A1B2C3D4E5F', '0A1B2C3D4E5G', 'Invalid User Info ID'],
  ['mcvideo-rel14', '0A1B2C3D4E01', '', 'Invalid User Info ID'],
  ['mcdata-rel17', '0A1B2C3D4E01', '0A1B2C3D4E0', 'Invalid User Info ID'],
  ['mcptt-rel16', '00A1B2', '00A1B2C3', 'Invalid Discovery Group ID'],
  [
    'mcdata-rel19',
    'profile-index="1"',
    'profile-index="2"',
    "The user profile document name does not comply with the format: 'mcdata-user-profile-<profile-index>.xml'",
  ],
  ['mcptt-rel16', '<Status>true</Status>', '$&$&', /exactly one <Status>, and has 2/],
  ['mcptt-rel16', /<ProfileName>.*/, '$&$&', /at most one <ProfileName>/],
  ['mcptt-rel16', '</Status>', `$&${'<Pre-selected-indication/>'.repeat(2)}`, /at most one <Pre-selected-indication>/],
  ['mcvideo-rel14', /<MCVideoUserID>[^]*<\/MCVideoUserID>/, '', /exactly one <MCVideoUserID>, and has 0/],
])('%s with %s as %s fails a constraint', async (edition, pattern, replacement, phrase) => {
  const { path, xml } = profile(edition);
  expect(await xdms.put(path, changed(xml, pattern, replacement))).toConflict('constraint-failure', phrase);
  expect(await xdms.get(path)).toHaveStatus(404);
});

it.each([
  ['<Priority>12', '<Priority>\n +255 <!-- 256 -->'],
  ['0A1B2C3D4E5F', ' 0a1b2c<![CDATA[3d4e5f]]> '],
  ['</MCPTT-group-call>', '<v:Priority xmlns:v="urn:v">999</v:Priority>$&'],
])('reads %s as %j the way XML means it', (pattern, replacement) => {
  expect(validate(changed(profile('mcptt-rel16').xml, pattern, replacement)).problems).toEqual([]);
});

it.each([
  ['a priority that is no number', '<Priority>12', '<Priority>high', /Priority.*'high'/],
  [
    'a permission of another edition',
    '</cp:actions>',
    '<allow-call-transfer>no</allow-call-transfer>$&',
    /allow-call-transfer/,
  ],
  ['a polygon of two corners', /<Corner>[^]*?<\/Corner>/, '', /PolygonArea.*rel16/],
  ['a missing owner', /XUI-URI="[^"]*"/, '', /XUI-URI/],
  ['the root of another service', /mcptt-user-profile/g, 'mcvideo-user-profile', /root element/],
])('refuses %s by the schema', async (_, pattern, replacement, phrase) => {
  const { path, xml } = profile('mcptt-rel16');
  expect(await xdms.put(path, changed(xml, pattern, replacement))).toConflict('schema-validation-error', phrase);
});

it('keeps a fixed phrase exact, and tells line and value in a comment that no value can end', async () => {
  const { path, xml } = profile('mcvideo-rel14');
  const response = await xdms.put(path, changed(xml, '0A1B2C3D4E01', '---&gt;&lt;x/&gt;'));
  expect(response).toConflict('constraint-failure', 'Invalid User Info ID');
  const line = xml.split('\n').findIndex((text) => text.includes('0A1B2C3D4E01')) + 1;
  expect(response.text).toContain(`<!-- line ${line}: <User-Info-ID> is "- - -><x/>"`);
});

it('keeps the old profile when a node edit breaks a constraint', async () => {
  const { path, xml } = profile('mcvideo-rel14');
  const { etag } = await xdms.put(path, xml);
  const reception = '<ReceptionPriority>256</ReceptionPriority>';
  expect(await xdms.put(node(path, '*/Common/ReceptionPriority'), reception)).toConflict(
    'constraint-failure',
    /^ReceptionPriority/,
  );
  expect(await xdms.put(node(path, '*/@user-profile-index'), '"2"')).toConflict('constraint-failure', /document name/);
  expect(await xdms.delete(node(path, '*/Status'))).toConflict('constraint-failure', /Status/);
  expect((await xdms.get(path)).etag).toBe(etag);
});

it('lets one profile of a collection be pre-selected, and names it', async () => {
  const user = newUser();
  const profiles = [1, 2, 3, 4, 5, 6].map((index) => profile('mcptt-rel19', user, index));
  const unnamed = (xml) => changed(preselected(xml), /<ProfileName>.*<\/ProfileName>/, '');
  const answers = await Promise.all(profiles.map(({ path, xml }) => xdms.put(path, unnamed(xml))));
  const winner = answers.findIndex(({ status }) => status === 201);
  for (const loser of answers.toSpliced(winner, 1)) {
    expect(loser).toConflict(
      'constraint-failure',
      `Pre-selected User Profile Indication already exists in: mcptt-user-profile-${winner + 1}.xml`,
    );
  }
  await xdms.delete(profiles[winner].path);
  const [first, second] = profiles;
  expect(await xdms.put(first.path, changed(preselected(first.xml), 'Day shift', ' R &amp;\n"D" '))).toHaveStatus(201);
  expect(await xdms.put(second.path, preselected(second.xml))).toConflict('constraint-failure', /exists in: R & "D"$/);
});

it('takes only the editions that the settings name', async () => {
  const pinned = await serve({ editions: { mcptt: ['rel19'] } });
  const put = ({ path, xml }) => pinned.put(path, xml);
  expect(await put(profile('mcptt-rel16'))).toConflict('schema-validation-error', /rel19/);
  expect(await put(profile('mcptt-rel13-draft'))).toConflict('schema-validation-error', /root element/);
  expect(await put(profile('mcptt-rel19'))).toHaveStatus(201);
  expect(await put(profile('mcvideo-rel14'))).toHaveStatus(201);
});
