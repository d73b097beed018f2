import { describe, expect, it } from 'vitest';
import { node } from '../support/client.js';
import { parseXml } from '../support/conflict.js';
import { FIXTURES, preselected, profile } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';
import { serve, TEST_USAGE } from '../support/server.js';

const values = (xml, name, attribute) =>
  [...parseXml(xml).getElementsByTagName(name)].map((found) =>
    attribute ? found.getAttribute(attribute) : found.textContent,
  );
const directoryOf = (user) => `org.openmobilealliance.xcap-directory/users/${user}/directory.xml`;
const numberSchema = (namespace) =>
  scratchFile(
    'n.xsd',
    `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="${namespace}"><element name="n" type="int"/></schema>`,
  );

describe('what the server composes', () => {
  it('lists every usage and namespace in xcap-caps, which no one can write', async () => {
    const xdms = await serve({ usages: [TEST_USAGE] });
    const { text, etag } = await xdms.get('xcap-caps/global/index');
    expect(values(text, 'auid')).toEqual(
      expect.arrayContaining(['xcap-caps', 'test', 'org.3gpp.mcdata.service-config']),
    );
    expect(values(text, 'namespace')).toEqual(expect.arrayContaining(['urn:test', 'urn:ietf:params:xml:ns:xcap-caps']));
    expect(await xdms.get('xcap-caps/global/index', { 'if-none-match': etag })).toHaveStatus(304);
    expect(await xdms.put('xcap-caps/global/index', text)).toHaveStatus(405);
    expect(await xdms.get('xcap-caps/global/other')).toHaveStatus(404);
  });

  it("lists a user's documents in the directory, and one folder in a collection", async () => {
    const xdms = await serve();
    const voice = profile('mcptt-rel16');
    const data = profile('mcdata-rel19', voice.user);
    const empty = await xdms.get(directoryOf(voice.user));
    const { etag } = await xdms.put(voice.path, voice.xml);
    await xdms.put(data.path, data.xml);

    const directory = await xdms.get(directoryOf(voice.user));
    expect(values(directory.text, 'entry', 'uri')).toEqual([voice, data].map(({ path }) => `${xdms.xcapRoot}/${path}`));
    expect(directory.etag).not.toBe(empty.etag);
    expect((await xdms.get(node(directoryOf(voice.user), 'xcap-directory/folder[1]/entry/@etag'))).text).toBe(etag);
    expect(values((await xdms.get(data.collection)).text, 'folder', 'auid')).toEqual(['org.3gpp.mcdata.user-profile']);
    expect(await xdms.delete(data.collection)).toHaveStatus(405);
  });

  it('lists a name that holds markup as a URI that leads to it, under the public URL', async () => {
    const xdms = await serve({ usages: [TEST_USAGE], root: '/', publicUrl: 'https://cms.example.org/mc/' });
    const path = `test/users/joe/${encodeURIComponent(`<a b="&'">é?#%`)}`;
    await xdms.put(path, '<list xmlns="urn:test"/>');
    expect(values((await xdms.raw('GET', '/test/users/joe/')).text, 'entry', 'uri')).toEqual([
      `https://cms.example.org/mc/${path}`,
    ]);
  });
});

describe('the other usages', () => {
  it('check a declared usage and a configuration usage against the schemas in the settings', async () => {
    const namespace = 'urn:3gpp:ns:mcpttServiceConfig:1.0';
    const xdms = await serve({
      usages: [{ ...TEST_USAGE, schema: numberSchema('urn:test') }],
      schemas: { 'org.3gpp.mcptt.service-config': numberSchema(namespace) },
    });
    for (const [path, xmlns] of [
      ['test/global/n', 'urn:test'],
      ['org.3gpp.mcptt.service-config/global/n', namespace],
    ]) {
      expect(await xdms.put(path, `<n xmlns="${xmlns}">+1</n>`)).toHaveStatus(201);
      expect(await xdms.put(node(path, 'n'), `<n xmlns="${xmlns}">one</n>`)).toConflict(
        'schema-validation-error',
        /'one'/,
      );
    }
  });

  it('check the namespace of a UE configuration where it is known', async () => {
    const xdms = await serve();
    expect(await xdms.put('org.3gpp.mcvideo.ue-config/users/d/d', '<c xmlns="urn:x"/>')).toConflict(
      'schema-validation-error',
    );
    expect(await xdms.put('org.3gpp.mcdata.ue-config/users/d/d', '<c xmlns="urn:x"/>')).toHaveStatus(201);
  });

  it("let a service configuration stand in an organisation's folder", async () => {
    const xdms = await serve();
    const put = (name) =>
      xdms.put(`org.3gpp.mcdata.service-config/global/${name}`, '<c xmlns="urn:3gpp:ns:mcdataServiceConfig:1.0"/>');
    expect(await put('fire/service-config.xml')).toHaveStatus(201);
    expect(await put('fire')).toConflict('constraint-failure', /subdirectory/);
    expect(await put('fire/north/service-config.xml')).toConflict('no-parent');
  });

  it("give a client's whole start-up from the fixtures, which have no findings that matter", async () => {
    const xdms = await serve({ seed: FIXTURES, strict: true, ignoreFindings: ['unknown-emergency-group'] });
    const device = '3f2c6a1e-7b54-4c1d-9a10-5e8d2b6c4f70';
    const initial = await xdms.get(`org.3gpp.mcptt.ue-init-config/users/${device}/${device}`);
    const [guest] = values(initial.text, 'Default-user-profile', 'User-ID');
    expect(await xdms.get(`org.3gpp.mcptt.user-profile/users/${guest}/mcptt-user-profile.xml`)).toHaveStatus(200);
    for (const service of ['mcptt', 'mcvideo', 'mcdata']) {
      expect(await xdms.get(`org.3gpp.${service}.ue-config/users/${device}/${device}`)).toHaveStatus(200);
      expect(
        await xdms.get(`org.3gpp.${service}.user-profile/users/sip:alice@example.org/${service}-user-profile-1.xml`),
      ).toHaveStatus(200);
      expect(await xdms.get(`org.3gpp.${service}.service-config/global/service-config.xml`)).toHaveStatus(200);
    }
  });
});

describe('a tolerance', () => {
  it('profile-aliases serves the only profile, then the pre-selected one, and only to a GET', async () => {
    const [plain, xdms] = [await serve(), await serve({ compat: ['profile-aliases'] })];
    const first = profile('mcvideo-rel14');
    const second = profile('mcvideo-rel14', first.user, 2);
    const alias = `${first.collection}user-profile`;
    for (const server of [plain, xdms]) await server.put(first.path, first.xml);
    expect(await plain.get(alias)).toHaveStatus(404);
    for (const name of ['mcvideo-user-profile.xml', 'mcvideo-user-profile', 'user-profile']) {
      expect((await xdms.get(first.collection + name)).text).toBe(first.xml);
    }
    expect(await xdms.delete(alias)).toHaveStatus(404);
    await xdms.put(second.path, second.xml);
    expect(await xdms.get(alias)).toHaveStatus(404);
    await xdms.put(second.path, preselected(second.xml));
    expect((await xdms.get(node(alias, '*/@user-profile-index'))).text).toBe('"2"');
  });

  it('any-content-type and bare-attribute-values take what lax clients send', async () => {
    const xdms = await serve({ usages: [TEST_USAGE], compat: ['any-content-type', 'bare-attribute-values'] });
    const form = { 'content-type': 'application/x-www-form-urlencoded' };
    expect(await xdms.put('test/global/a', '<list xmlns="urn:test"/>', form)).toHaveStatus(201);
    await xdms.put(node('test/global/a', 'list/@bare'), 'Zoé "Z" &amp; co', form);
    await xdms.put(node('test/global/a', 'list/@quoted'), "'q'");
    expect(await xdms.put(node('test/global/a', 'list/@bad'), 'a<b')).toConflict('not-xml-att-value');
    expect((await xdms.get('test/global/a')).text).toBe(
      `<list xmlns="urn:test" bare="Zoé &quot;Z&quot; &amp; co" quoted='q'/>`,
    );
  });
});
