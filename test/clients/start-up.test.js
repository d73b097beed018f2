// The requests of two public clients, in their order, and what each stops at. Second-hand: from their source.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { signed, subscriber } from '../sip/subscriber.js';
import { bearer, request } from '../support/client.js';
import { DEVICE } from '../support/configurations.js';
import { parseXml } from '../support/conflict.js';
import { FIXTURES } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer, SCOPES } from '../support/tokens.js';

const NEW_DEVICE = '00000000-0000-4000-8000-0000000000aa';
const { start } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).scripts;
const issuer = createIssuer();
const scope = Object.values(SCOPES)
  .flatMap((one) => [one, one.replace('config', 'group')])
  .join(' ');

// As `npm start`, but on any port, strict, and with sign-in, so that each request is judged as the client's.
const xdms = serveAll(() => ({
  seed: FIXTURES,
  masterOwner: /--master-owner (\S+)/.exec(start)[1],
  sipPort: 0,
  strict: true,
  ignoreFindings: ['unknown-emergency-group'],
  auth: {
    adminToken: ADMIN_TOKEN,
    issuers: [issuer.settings()],
    publicDocuments: ['org.3gpp.mcptt.user-profile/users/sip:guest@example.org/'],
  },
}));

const all = (parent, name) => [...parent.getElementsByTagNameNS('*', name)];
const text = (parent, name) => all(parent, name)[0]?.textContent;

/** The first URI of each group is its ID; those of its servers follow. */
function groupsIn(profile, title) {
  const infos = all(profile, `${title}GroupInfo`);
  const groups =
    title === 'MCPTT'
      ? infos.flatMap(({ children }) => [...children].filter(({ localName }) => localName === 'entry'))
      : infos;
  return groups.map((group) => text(group, 'uri-entry'));
}

/** A client appends `path` to its root as it is, and needs 200 and a tag. */
async function fetchXml(root, path, token) {
  const { origin, pathname } = new URL(root);
  expect(origin, 'the root leads back to the server').toBe(xdms.url);
  const response = await request(origin, 'GET', pathname + path, { headers: token && bearer(token) });
  expect(response, path).toHaveStatus(200);
  expect(response.etag).toMatch(/^".+"$/);
  return parseXml(response.text);
}

describe('MCOP', () => {
  function expectReadable(profile) {
    expect(profile.documentElement.hasAttribute('user-profile-index')).toBe(true);
    expect(text(profile, 'MissionCriticalOrganization')).toBe('Northside Fire & Rescue');
    expect(all(profile, 'ruleset')).toHaveLength(1);
  }

  it.each([
    ['sip:alice@example.org', DEVICE],
    ['sip:erin@example.org', NEW_DEVICE],
  ])('comes up as %s on %s', async (user, device) => {
    const initial = await fetchXml(`${xdms.xcapRoot}/`, `org.3gpp.mcptt.ue-init-config/users/${device}/${device}`);
    expect(text(initial, 'Instance-ID-URN')).toContain(device);
    const root = text(initial, 'CMS-XCAP-root-URI');
    const [named] = all(initial, 'Default-user-profile');
    expect(named.getAttribute('user-profile-index')).toBe('0');
    expectReadable(
      await fetchXml(root, `org.3gpp.mcptt.user-profile/users/${named.getAttribute('User-ID')}/mcptt-user-profile.xml`),
    );

    const token = issuer.tokenOf(user, { scope });
    const collections = [`org.3gpp.mcptt.ue-config/users/${device}/`, `org.3gpp.mcptt.user-profile/users/${user}/`];
    const radio = await subscriber({ sipPort: xdms.sipPort });
    const { documents } = await radio.follow(signed(token, ...collections));
    const sels = documents.map(({ sel }) => sel).sort();
    expect(sels).toEqual([collections[0] + device, `${collections[1]}mcptt-user-profile-1.xml`]);
    const [ue, profile] = await Promise.all(sels.map((sel) => fetchXml(root, sel, token)));
    expect(text(ue, 'Max-Simul-Call-N10')).toBe('2');
    expectReadable(profile);

    const service = await fetchXml(root, 'org.3gpp.mcptt.service-config/global/service-config.xml', token);
    expect(text(service, 'T1-end-of-rtp-media')).toBe('PT4S');
    const groups = groupsIn(profile, 'MCPTT');
    expect(groups).toContain('sip:command@example.org');
    for (const group of groups)
      await fetchXml(
        text(initial, 'GMS-XCAP-root-URI'),
        `org.openmobilealliance.groups/global/byGroup/${group}`,
        token,
      );

    await radio.request({ Expires: 0 });
    await radio.notification();
  });
});

describe('openMCX', () => {
  const user = 'sip:erin@example.org';

  it.each([
    ['mcptt', 'MCPTT', encodeURIComponent],
    ['mcvideo', 'MCVideo', String],
    ['mcdata', 'MCData', encodeURIComponent],
  ])('comes up in %s', async (service, title, spell) => {
    const device = `urn:uuid:${NEW_DEVICE}`;
    const initial = await fetchXml(
      `${xdms.xcapRoot}/`,
      `org.3gpp.mcptt.ue-init-config/users/${spell(`sip:${device}`)}/${spell(device)}`,
    );
    const [cms, gms] = ['CMS', 'GMS'].map((server) => text(initial, `${server}-XCAP-root-URI`));
    const token = issuer.tokenOf(user, { scope });
    await fetchXml(cms, `org.3gpp.${service}.ue-config/users/${spell(user)}/${spell(device)}`, token);

    const path = `org.3gpp.${service}.user-profile/users/${spell(user)}/${service}-user-profile-1.xml`;
    const profile = await fetchXml(cms, path, token);
    const [id] = all(all(profile, `${title}UserID`)[0], 'uri-entry');
    expect([id.textContent, id.parentNode.localName]).toEqual([user, `${title}UserID`]);

    const [network] = all(
      await fetchXml(cms, `org.3gpp.${service}.service-config/global/service-config.xml`, token),
      'on-network',
    );
    const priorities = ['emergency', 'imminent-peril', 'normal'].map(
      (kind) => all(network, `${kind}-resource-priority`)[0],
    );
    expect(
      priorities.map((one) => `${text(one, 'resource-priority-namespace')}.${text(one, 'resource-priority-priority')}`),
    ).toEqual(['mcpttp.15', 'mcpttp.12', 'mcpttp.4']);
    expect([text(network, 'confidentiality-protection'), text(network, 'integrity-protection')]).toEqual([
      'false',
      'false',
    ]);

    const groups = groupsIn(profile, title);
    expect(groups).toContain('sip:command@example.org');
    for (const uri of new Set(groups)) {
      const group = await fetchXml(gms, `org.openmobilealliance.groups/global/byGroupID/${spell(uri)}`, token);
      expect(all(group, 'list-service')[0].getAttribute('uri')).toBe(uri);
      expect(all(group, 'entry').map((entry) => entry.getAttribute('uri'))).toEqual([user]);
    }

    const radio = await subscriber({ sipPort: xdms.sipPort });
    expect((await radio.follow(signed(token, path))).documents).toHaveLength(1);
    // It refreshes with no body.
    expect((await radio.follow()).state).toMatch(/^active/);
    await radio.request({ Expires: 0 });
    await radio.notification();
  });
});
