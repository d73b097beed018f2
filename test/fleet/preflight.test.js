import { beforeEach, describe, expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { bearer } from '../support/client.js';
import {
  DEVICE,
  GROUP_TYPE,
  initialConfiguration,
  initialMaster,
  MASTER_OWNER,
  sampleGroup,
  serviceConfiguration,
  ueConfiguration,
  whole,
  withValue,
} from '../support/configurations.js';
import { changed, FIXTURES, preselected, profile } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

const ERIN = 'sip:erin@example.org';
const GUEST = 'org.3gpp.mcptt.user-profile/users/sip:guest@example.org/mcptt-user-profile.xml';
const erin = profile('mcptt-rel19', ERIN);
const initial = initialConfiguration();
const service = serviceConfiguration('mcptt');
const issuer = createIssuer();

/** The steps of this status, each as its title and its remarks. */
const having = (status, { steps }) =>
  steps
    .filter((step) => step.status === status)
    .map(({ title, remarks }) => `${title}: ${remarks.map(({ cause, cure }) => `${cause} ${cure}`).join(' ')}`);
const only = (pattern) => [expect.stringMatching(pattern)];

function rig(settings, headers) {
  const xdms = serveAll(() => ({ seed: FIXTURES, rig: true, ...settings() }));
  const admin = () => xdms.with(headers);
  beforeEach(async () => expect((await admin().post('rig/reset')).status).toBeLessThan(300));
  const put = async (path, xml, type) => expect((await admin().put(path, xml, type)).status).toBeLessThan(300);
  return {
    xdms,
    put,
    remove: async (path) => expect(await admin().delete(path)).toHaveStatus(200),
    edit: async (path, change) => put(path, change((await admin().get(path)).text)),
    walk: async (query) => (await admin().api('preflight', { user: ERIN, device: DEVICE, ...query })).json,
    leave(name) {
      const { path, xml } = sampleGroup(name);
      return put(path, changed(xml, /<entry uri="sip:erin[^]*?<\/entry>/, ''), GROUP_TYPE);
    },
  };
}

describe('with sign-in and masters', () => {
  const operators = [
    { id: 'sip:north@example.org', organisations: ['Northside Fire & Rescue'], readOnly: true },
    { id: 'sip:south@example.org', organisations: ['Southside'] },
  ];
  const { xdms, put, remove, edit, walk, leave } = rig(
    () => ({
      masterOwner: MASTER_OWNER,
      auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], publicDocuments: [GUEST], operators },
    }),
    bearer(ADMIN_TOKEN),
  );

  it('walks every step in order, and tells the master behind an answer', async () => {
    const report = await walk({ device: 'new-radio', client: 'mcop' });
    expect(report).toMatchObject({ user: ERIN, device: 'new-radio', ok: true });
    expect(report.steps.map(({ status, document }) => `${status} ${document}`)).toEqual([
      'ok org.3gpp.mcptt.ue-init-config/users/new-radio/new-radio',
      `ok ${GUEST}`,
      'ok org.3gpp.mcptt.ue-config/users/new-radio/new-radio',
      `ok ${erin.path}`,
      `ok ${service.path}`,
      ...['fire-north', 'fire-south', 'command'].map(
        (name) => `ok org.openmobilealliance.groups/global/byGroupID/sip:${name}@example.org`,
      ),
    ]);
    expect(report.steps[0].stored).toBe(initialMaster().path);
  });

  it('passes openMCX in all three services, with no device named', async () => {
    const { steps } = (await xdms.with(bearer(ADMIN_TOKEN)).api('preflight', { user: ERIN, client: 'openmcx' })).json;
    expect(new Set(steps.map(({ status }) => status))).toEqual(new Set(['ok']));
    expect(steps.filter(({ step }) => step === 'profile').map((step) => step.service)).toEqual([
      'mcptt',
      'mcvideo',
      'mcdata',
    ]);
  });

  it('fails at a default profile that is absent, or not public', async () => {
    await edit(initialMaster().path, (xml) =>
      changed(xml, /"sip:guest.*index="0"/, `"${ERIN}" user-profile-index="1"`),
    );
    expect(having('fail', await walk({ device: 'new-radio' }))).toEqual(
      only(/^Default profile: .* not public.* Add .*erin.* to auth.publicDocuments/),
    );
    await edit(initialMaster().path, (xml) => changed(xml, 'user-profile-index="1"', 'user-profile-index="2"'));
    expect(having('fail', await walk({ device: 'new-radio' }))).toEqual(
      only(/^Default profile: .* names the profile 2 of "sip:erin/),
    );
  });

  it("fails at a device's own document that only some clients get", async () => {
    await edit(initial.path, (xml) => withValue(xml, 'CMS-XCAP-root-URI', 'cms'));
    await put(initial.path.replace('users/', 'users/sip:'), initial.xml.replaceAll('{{xcapRoot}}', xdms.xcapRoot));
    expect(having('fail', await walk())).toEqual(
      only(/^UE initial configuration: Some clients get .*"cms", not an HTTP URL/),
    );
  });

  it('fails at any group that refuses the user, and only notes one that is not held', async () => {
    await leave('fire-south');
    expect(having('fail', await walk())).toEqual(only(/^MCPTT group sip:fire-south.* does not list .* 403/));
    await remove(sampleGroup('fire-south').path);
    const report = await walk({ client: 'mcop' });
    expect([report.ok, having('note', report)]).toEqual([true, only(/^MCPTT group sip:fire-south.* another may/)]);
  });

  it('knows a member by another spelling of their number', async () => {
    const { path, xml } = profile('mcptt-rel19', 'tel:+15550100');
    await put(path, xml);
    for (const group of ['command', 'fire-north', 'fire-south'].map(sampleGroup))
      await put(group.path, group.xml.replaceAll(ERIN, 'tel:+1-555-0100'), GROUP_TYPE);
    expect((await walk({ user: 'tel:+15550100' })).ok).toBe(true);
  });

  it("is for the user's operators, and tells others the same whether or not the user exists", async () => {
    const ask = (caller, user) => xdms.with(bearer(issuer.tokenOf(caller))).api('preflight', { user });
    expect(await ask('sip:north@example.org', ERIN)).toHaveStatus(200);
    expect(await ask(ERIN, ERIN)).toHaveStatus(403);
    const [known, unknown] = [
      await ask('sip:south@example.org', ERIN),
      await ask('sip:south@example.org', 'sip:no@example.org'),
    ];
    expect([known.status, known.text]).toEqual([403, unknown.text]);
  });
});

describe('on an open server without masters', () => {
  const { xdms, put, remove, edit, walk, leave } = rig(() => ({}), {});
  const atStandardAddresses = async () => {
    await put(initial.path.replace('users/', 'users/sip:'), initial.xml.replaceAll('{{xcapRoot}}', xdms.xcapRoot));
    for (const { path, xml } of ['mcptt', 'mcvideo', 'mcdata'].map((one) => ueConfiguration(one)))
      for (const user of [ERIN, 'sip:alice@example.org', 'sip:carol@example.org'])
        await put(path.replace(`users/${DEVICE}`, `users/${user}`), xml);
  };

  it("fails openMCX on a device that has documents only at MCOP's addresses", async () => {
    expect(having('fail', await walk({ client: 'openmcx' }))[0]).toMatch(
      /^UE initial configuration: .* has none there/,
    );
    await atStandardAddresses();
    expect((await walk({ client: 'openmcx' })).ok).toBe(true);
  });

  it.each([
    ['UE initial configuration', initial.path],
    ['Default profile', GUEST],
    ['MCVideo UE configuration', ueConfiguration('mcvideo').path],
    ['MCData service configuration', serviceConfiguration('mcdata').path],
  ])('fails without the %s', async (title, path) => {
    await remove(path);
    const report = await walk();
    expect([report.ok, having('fail', report)]).toEqual([false, only(new RegExp(`^${title}: `))]);
  });

  it('notes what sign-in would refuse, and fails at an emergency target that does not list the user', async () => {
    await leave('fire-south');
    const report = await walk({ client: 'mcop' });
    expect([report.ok, having('note', report)]).toEqual([
      true,
      [
        expect.stringMatching(/^Default profile: .*Once auth/),
        expect.stringMatching(/^MCPTT group sip:fire-south.*Once auth/),
      ],
    ]);
    await leave('command');
    expect(having('fail', await walk({ client: 'mcop' }))).toEqual(only(/^MCPTT group sip:command.* emergency calls/));
  });

  it("looks for an emergency target's member by the ID of that service", async () => {
    const { path, xml } = sampleGroup('command');
    await put(path, changed(xml, `mcdata-id uri="${ERIN}"`, 'mcdata-id uri="sip:erin-data@example.org"'), GROUP_TYPE);
    expect(having('fail', await walk())).toEqual(only(/^MCData group sip:command/));
  });

  it('fails for an unknown user, a disabled profile, and several with none pre-selected', async () => {
    expect(having('fail', await walk({ user: 'sip:no@example.org' }))).toEqual(
      only(/^MCPTT profile: .* has no profile/),
    );
    const second = profile('mcptt-rel19', ERIN, 2);
    await put(second.path, second.xml);
    expect(having('fail', await walk())).toEqual(only(/^MCPTT profile: .* none is pre-selected/));
    await put(second.path, withValue(preselected(second.xml), 'Status', 'false'));
    expect(having('fail', await walk())).toEqual(only(/^MCPTT profile: .* is disabled/));
    expect(having('note', await walk({ client: 'openmcx' }))).toContainEqual(
      expect.stringMatching(/openMCX uses .*-1\.xml/),
    );
  });

  it.each([
    ['no organisation', erin.path, whole('MissionCriticalOrganization'), '', [false, false, true]],
    ['two rulesets', erin.path, '</cp:ruleset>', '$&<cp:ruleset/>', [false, false, true]],
    ['no resource priority', service.path, whole('normal-resource-priority'), '', [false, true, false]],
    ['protection unstated', service.path, whole('signalling-protection'), '', [true, true, false]],
  ])('with %s, passes [any client, MCOP, openMCX] as known', async (_, path, pattern, replacement, passes) => {
    await atStandardAddresses();
    await edit(path, (xml) => changed(xml, pattern, replacement));
    const reports = [await walk(), await walk({ client: 'mcop' }), await walk({ client: 'openmcx' })];
    expect(reports.map(({ ok }) => ok)).toEqual(passes);
  });

  it('knows the editions that each client cannot read', async () => {
    await atStandardAddresses();
    const failures = async (user, client) => having('fail', await walk({ user: `sip:${user}@example.org`, client }));
    expect(await failures('carol', 'mcop')).toEqual(only(/Rel-13 draft/));
    expect(await failures('carol', 'openmcx')).toEqual(only(/no mcptt-user-profile-1\.xml/));
    expect(await failures('alice', 'openmcx')).toEqual(only(/^MCData profile: .*inside an <entry>/));
  });

  it('fails at a root that surely leads away, and notes one that may', async () => {
    const statusWith = async (root) => {
      await edit(initial.path, (xml) => withValue(xml, 'CMS-XCAP-root-URI', root));
      return (await walk({ client: 'mcop' })).steps[0].status;
    };
    expect(await statusWith(xdms.xcapRoot.replace('127.0.0.1', 'localhost'))).toBe('ok');
    expect(await statusWith('http://127.0.0.1:1/xcap-root/')).toBe('fail');
    expect(await statusWith(`${xdms.url}/other/`)).toBe('fail');
    expect(await statusWith('{{xcapRoot}}')).toBe('fail');
    expect(await statusWith('https://cms.example.org/xcap-root/')).toBe('note');
  });

  it('the command prints each step, exits with 1 at a stall, and does not call unchecked steps good', async () => {
    const run = (...args) => cli(['preflight', '--url', xdms.url, ...args]);
    expect(await run(ERIN)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(
        /^skipped +UE initial configuration\n[^]*\nNothing that was checked stalls .* Not checked: 5 steps\.\n$/,
      ),
    });
    await remove(service.path);
    const { status, stdout } = await run('--device', DEVICE, ERIN);
    expect(status).toBe(1);
    expect(stdout).toMatch(/\nFAIL +MCPTT service configuration\n.*\n +Cause: There is nothing at .*\n +Cure: Store/);
    const json = await run('--json', 'tel:+15550100');
    expect([json.status, JSON.parse(json.stdout).user]).toEqual([1, 'tel:+15550100']);
    expect(await run('--device', 'a/b', ERIN)).toMatchObject({ status: 2, stdout: '' });
  });
});
