import { describe, expect, it } from 'vitest';
import { explain, validate } from '../../../../src/index.js';
import { editionsOf } from '../../../../src/mc/profile/editions/editions.js';
import { PERMISSIONS } from '../../../../src/mc/profile/permissions/catalogue.js';
import { declaredElements } from '../../../../src/xml/xsd-declarations.js';
import { changed, completeProfile, EDITIONS, profile } from '../../../support/profiles.js';

const sample = (edition) => profile(edition, 'sip:alice@example.org').xml;
const withRule = (xml, conditions, actions) =>
  changed(
    xml,
    '</cp:ruleset>',
    `<cp:rule id="added"><cp:conditions>${conditions}</cp:conditions><cp:actions>${actions}</cp:actions></cp:rule>$&`,
  );
const granting = (edition, name) => explain(withRule(sample(edition), '', `<${name}>true</${name}>`));
const rowsOf = ({ sections }, id) => sections.find((section) => section.id === id)?.rows;
const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));

describe("another edition's list", () => {
  it('reaches nobody where its permission is denied', () => {
    const list =
      '<AllowedMCPTTIdsForCallTransfer><entry index="1"><uri-entry>sip:x@example.org</uri-entry></entry></AllowedMCPTTIdsForCallTransfer>';
    const xml = changed(sample('mcptt-rel16'), '</FunctionalAliasList>', `$&${list}`);
    const explanation = explain(withRule(xml, '', '<allow-call-transfer>false</allow-call-transfer>'));
    expect(byId(explanation.lists)['call-transfer']).toBeUndefined();
    expect(rowsOf(explanation, 'ignored')).toEqual([
      { label: 'Call transfer list (allow-call-transfer is denied)', value: 'sip:x@example.org' },
    ]);
  });
});

describe('permissions', () => {
  it.each(Object.keys(PERMISSIONS))('of %s are those of its schemas', (service) => {
    const declared = editionsOf(service).flatMap(({ schema, spellings }) =>
      declaredElements(schema).map(({ name }) => spellings.get(name) ?? name),
    );
    expect(new Set(PERMISSIONS[service].keys())).toEqual(new Set(declared.filter((name) => name.startsWith('allow-'))));
  });

  it('come from a rule, a default or nowhere', () => {
    expect(explain(sample('mcptt-rel16')).permissions).toMatchObject({
      'allow-regroup': { value: false, source: 'rule' },
      'allow-location-info-when-talking': { value: true, source: 'rule' },
      'allow-private-call-floor-control-protection': { value: true, source: 'default' },
      'allow-revoke-transmit': { value: null, source: 'unstated' },
    });
    expect(explain(sample('mcvideo-rel14')).permissions['allow-imminent-peril-change']).toEqual({
      value: null,
      source: 'unstated',
    });
  });

  const identity = (content) => `<cp:identity>${content}</cp:identity>`;
  const years = (...bounds) =>
    `<cp:validity>${bounds.map(([from, until]) => `<cp:from>${from}-01-01T00:00:00Z</cp:from><cp:until>${until}-01-01T00:00:00</cp:until>`).join('')}</cp:validity>`;

  it.each([
    ['', true],
    [identity('<cp:one id="sip:bob@example.org"/><cp:one id=" sip:alice@EXAMPLE.org"/>'), true],
    [identity('<cp:one id="sip:Alice@example.org"/>'), false],
    [identity('<cp:many/>'), true],
    [identity('<cp:many domain="Example.ORG"/>'), true],
    [identity('<cp:many domain="ample.org"/>'), false],
    [identity('<cp:many><cp:except domain="example.org"/></cp:many>'), false],
    [identity('<cp:many><cp:except id="sip:alice@example.org"/></cp:many>'), false],
    [identity('<cp:many><cp:except id="sip:bob@example.org"/></cp:many>'), true],
    [identity('<v:all xmlns:v="urn:v"/>'), false],
    [years([2020, 2021], [2030, 2031]), true],
    [years([2020, 2030], [2031, 2040]), false],
    [years([2020, 12000]), true],
    [identity('<cp:many/>') + years([2020, 2021]), false],
    ['<cp:sphere value="work"/>', false],
    ['<v:moon xmlns:v="urn:v"/>', false],
  ])('under the conditions %j are granted: %s', (conditions, value) => {
    const xml = withRule(sample('mcptt-rel16'), conditions, '<allow-regroup> 1 </allow-regroup>');
    expect(explain(xml, { at: new Date('2030-01-01T00:00:00Z') }).permissions['allow-regroup'].value).toBe(value);
  });

  it('are not taken away by a later rule, nor granted from another namespace', () => {
    const actions = '<allow-private-call>false</allow-private-call><allow-regroup xmlns="urn:v">true</allow-regroup>';
    const { permissions } = explain(withRule(sample('mcptt-rel16'), '', actions));
    expect([permissions['allow-private-call'].value, permissions['allow-regroup'].value]).toEqual([true, false]);
  });

  it('are only those of the edition, with only its defaults', () => {
    const draft = explain(sample('mcptt-rel13-draft')).permissions;
    expect(Object.keys(draft)).toHaveLength(20);
    expect(draft['allow-imminent-peril-change']).toEqual({ value: null, source: 'unstated' });
    expect(draft['allow-private-call-to-any-user']).toEqual({ value: false, source: 'default' });
    expect(explain(sample('mcptt-rel13')).permissions).not.toHaveProperty(
      'allow-to-receive-private-call-from-any-user',
    );
    expect(explain(sample('mcptt-rel16')).permissions).not.toHaveProperty('allow-adhoc-group-call');
  });

  it('of a later release are shown as such where a rule states them, and lift no list', () => {
    const { permissions, lists } = granting('mcptt-rel13', 'allow-to-receive-private-call-from-any-user');
    expect(permissions['allow-to-receive-private-call-from-any-user'].note).toContain('not of rel13');
    expect(byId(lists)).not.toHaveProperty('incoming-call');
  });

  it("give MCVideo one answer where its editions' names differ", () => {
    const both = '<allow-off-network>true</allow-off-network><allow-offnetwork>false</allow-offnetwork>';
    const answers = (edition) =>
      Object.entries(explain(withRule(sample(edition), '', both)).permissions)
        .filter(([name]) => /^allow-off-?network$/.test(name))
        .map(([, { value }]) => value);
    expect([answers('mcvideo-rel14'), answers('mcvideo-rel19')]).toEqual([[true], [false]]);
  });

  it('of the message store have no effect without its top level', () => {
    const name = 'allow-store-private-comms-in-msgstore';
    const xml = withRule(sample('mcdata-rel17'), '', `<${name}>true</${name}>`);
    const off = changed(xml, 'store-comms-in-msgstore>true', 'store-comms-in-msgstore>false');
    expect([explain(xml), explain(off)].map(({ permissions }) => permissions[name].idle)).toEqual([undefined, true]);
  });

  it("count under the draft's other spelling", () => {
    const { permissions } = granting('mcptt-rel13-draft', 'allow-cancel-imminent-peril-call');
    expect(permissions['allow-cancel-imminent-peril']).toEqual({ value: true, source: 'rule' });
  });
});

describe('an explanation', () => {
  it.each(EDITIONS.slice(1))('of %s has the first group with its servers', (edition) => {
    expect(explain(sample(edition)).groups[0]).toMatchObject({
      network: 'on',
      uri: 'sip:fire-north@example.org',
      implicit: true,
      priority: 10,
      servers: { groupManagement: ['sip:gms@example.org'], identity: ['https://idms.example.org/token'] },
    });
  });

  it('matches the groups of Rel-16 to their servers by position', () => {
    const xml = changed(sample('mcptt-rel16'), /(<entry index="2">\s*<uri-entry>)https:\/\/kms.example.org/, '$1');
    const found = explain(xml).groups.map(({ name, priority, servers }) => [
      name,
      priority,
      servers.keyManagement.length,
    ]);
    expect(found).toEqual([
      ['Fire North', 10, 1],
      ['Fire South', 20, 0],
      ['Incident command', 30, 1],
      ['Fireground', 10, 1],
    ]);
  });

  it('says where each emergency goes', () => {
    const reaches = (edition) => explain(sample(edition)).emergency.map(({ allowed, reaches }) => [allowed, reaches]);
    expect(reaches('mcptt-rel16').slice(0, 2)).toEqual([
      [true, 'Incident command (sip:command@example.org)'],
      [true, 'the selected group, else Fire North (sip:fire-north@example.org)'],
    ]);
    expect(reaches('mcptt-rel13-draft')[3]).toEqual([null, 'Dispatch (sip:dispatch@example.org)']);
    expect(reaches('mcvideo-rel14')[0]).toEqual([true, 'no target in this profile']);
  });

  // TS 24.483 §5.2.29G
  it.each(['mcptt-rel13-draft', 'mcptt-rel16', 'mcvideo-rel19'])(
    'of %s names the fallback of a chosen user',
    (edition) => {
      const { emergency } = explain(changed(sample(edition), 'UsePreConfigured', 'LocallyDetermined'));
      expect(emergency[2].reaches).toMatch(/^the selected user, else Dispatch \(sip:dispatch@example.org\)/);
    },
  );

  it('says whom an emergency private call reaches off-network, and takes zeros for nobody', () => {
    expect(explain(sample('mcptt-rel16')).emergency[2].reaches).toBe(
      'Dispatch (sip:dispatch@example.org), or off-network the ProSe user 0A1B2C3D4E5F in discovery group 00A1B2',
    );
    const zeros = changed(sample('mcptt-rel16'), '0A1B2C3D4E5F', '000000000000');
    expect(explain(zeros).emergency[2].reaches).toContain('off-network none (its ID is a placeholder of zeros)');
  });

  it('says that an alert goes to a user', () => {
    const xml = changed(sample('mcptt-rel16'), /(<EmergencyAlert>[^]*?)DedicatedGroup/, '$1LocallyDetermined');
    expect(explain(xml).emergency[3].reaches).toMatch(/^the selected user, else/);
  });

  it('gives the conditions of an area, and the manual locks', () => {
    const { areas, groups, lists } = explain(completeProfile('mcdata-rel17'));
    expect(areas[0].conditions).toEqual(['only while the alias sip:engine-officer@example.org is active']);
    expect(areas[4]).toMatchObject({
      effect: 'activates',
      conditions: ['only at a speed of 0 to 120 km/h', 'only on a heading of 10 to 170°'],
    });
    expect(groups[0].details).toEqual(['cannot be left by hand while its rules for affiliation are met']);
    expect(byId(lists)['functional-aliases'].entries[0].details).toContain(
      'may be deactivated by hand while its location criteria are met',
    );
  });

  it('gives a rule that has an alias and no area', () => {
    expect(rowsOf(explain(completeProfile('mcptt-rel16')), 'automatic')).toMatchObject([
      { label: 'Affiliates to Fire North', value: expect.stringMatching(/^when the alias .* is activated$/) },
      { label: 'Leaves Fire North' },
    ]);
  });

  it("lists a vendor's values and a misplaced extension apart, and not as in effect", () => {
    const aliases = '<FunctionalAliasList><entry><uri-entry>sip:stray@b</uri-entry></entry></FunctionalAliasList>';
    const added = `<v:Siren xmlns:v="urn:v" tone="2">on</v:Siren><anyExt>${aliases}</anyExt>`;
    const explanation = explain(changed(sample('mcptt-rel16'), '</Common>', `${added}$&`));
    expect(rowsOf(explanation, 'others')).toEqual([
      { label: 'Common/v:Siren/@tone', value: '2' },
      { label: 'Common/v:Siren', value: 'on' },
      { label: 'Common/anyExt/FunctionalAliasList/entry/uri-entry', value: 'sip:stray@b' },
    ]);
    expect(JSON.stringify(explanation.lists)).not.toContain('stray');
  });

  it('says what a rule will grant once it applies', () => {
    const period =
      '<cp:validity><cp:from>2030-01-01T00:00:00Z</cp:from><cp:until>2031-01-01T00:00:00Z</cp:until></cp:validity>';
    const xml = withRule(sample('mcptt-rel16'), period, '<allow-regroup>true</allow-regroup>');
    expect(rowsOf(explain(xml, { at: new Date('2029-01-01') }), 'rules')).toEqual([
      {
        label: 'Rule added does not apply now',
        value: 'from 2030-01-01T00:00:00Z until 2031-01-01T00:00:00Z; grants allow-regroup',
      },
    ]);
  });

  it("names a target once that stands in both of MCData's places", () => {
    expect(explain(completeProfile('mcdata-rel17')).emergency[0]).toMatchObject({
      reaches: 'Command (sip:command@example.org)',
      targets: [{ uri: 'sip:command@example.org' }],
    });
  });

  it.each([
    ['mcptt-rel16', 'private-call', 'allow-private-call'],
    ['mcptt-rel16', 'incoming-call', 'allow-private-call-participation'],
    ['mcdata-rel17', 'one-to-one', 'allow-transmit-data'],
  ])('of %s has no %s list without %s', (edition, id, permission) => {
    const xml = completeProfile(edition);
    const isListed = (text) => id in byId(explain(text).lists);
    expect([xml, changed(xml, `<${permission}>true`, `<${permission}>false`)].map(isListed)).toEqual([true, false]);
  });

  it.each([
    ['PT7M', '7 min'],
    ['P1DT0H30M1.5S', '1 d 30 min 1.5 s'],
    ['PT0S', '0 s'],
  ])('gives the duration %s as %s', (duration, words) => {
    const { limits } = explain(changed(completeProfile('mcdata-rel17'), 'PT5M', duration));
    expect(byId(limits)['data-time'].value).toBe(words);
  });

  it("does not count a group's storage permission where a finding calls it misplaced", () => {
    const flag = '<allow-store-group-comm-in-msgstore>true</allow-store-group-comm-in-msgstore>';
    const xml = changed(sample('mcdata-rel17'), '</MCData-Group-ID>', `<anyExt>${flag}</anyExt>$&`);
    expect(validate(xml).findings.map(({ id }) => id)).toEqual(['misplaced-permission']);
    expect(explain(xml).groups[0].messageStore).toBe(false);
  });

  it('shows the limit on video streams only while it holds', () => {
    expect(byId(explain(sample('mcvideo-rel14')).limits)['video-streams'].value).toBe('4');
    expect(byId(granting('mcvideo-rel14', 'allow-unlimited-video-streams').limits)['video-streams'].value).toBe(
      'unlimited',
    );
  });

  it("drops MCData's incoming list when any user is allowed", () => {
    const { lists } = granting('mcdata-rel17', 'allow-one-to-one-communication-from-any-user');
    expect(byId(lists)['incoming-data']).toMatchObject({ anyone: true, entries: [] });
  });

  it('stores messages only with the permissions of both levels', () => {
    const flag = 'allow-store-group-comm-in-msgstore';
    const inGroup = changed(sample('mcdata-rel17'), '</MCDataGroupInfo>', `<${flag}>true</${flag}>$&`);
    const both = withRule(
      inGroup,
      '',
      '<allow-store-private-comms-in-msgstore>true</allow-store-private-comms-in-msgstore>',
    );
    const stores = (xml) => [
      byId(explain(xml).limits)['private-message-store'].value,
      ...explain(xml).groups.map((group) => group.messageStore),
    ];
    expect(stores(both)).toEqual(['yes', true, false, false]);
    expect(stores(changed(both, 'store-comms-in-msgstore>true', 'store-comms-in-msgstore>false'))).toEqual([
      'no (the message store is off)',
      false,
      false,
      false,
    ]);
  });

  it.each(['mcptt-rel16', 'mcptt-rel19', 'mcdata-rel17'])(
    'of %s gives areas in degrees, also south and west',
    (edition) => {
      const xml = changed(
        changed(sample(edition), '>468000<', `>${2 ** 24 - 2 ** 21}<`),
        '>4665000<',
        `>${2 ** 23 + 2 ** 22}<`,
      );
      expect(explain(xml).areas).toMatchObject([
        { on: 'enter', shape: { corners: [{ longitude: 10 }, {}, {}] } },
        { on: 'exit', shape: { center: { latitude: -45, longitude: -45 }, radiusMetres: 2500, includedAngle: 360 } },
      ]);
    },
  );
});

describe("a ruleset within a vendor's element", () => {
  it('grants nothing', () => {
    const rule = '<cp:rule id="old"><cp:actions><allow-regroup>true</allow-regroup></cp:actions></cp:rule>';
    const kept = `<v:former xmlns:v="urn:v"><cp:ruleset>${rule}</cp:ruleset></v:former>`;
    const explanation = explain(changed(sample('mcptt-rel16'), '</cp:ruleset>', `$&${kept}`));
    expect(explanation.permissions['allow-regroup']).toEqual({ value: false, source: 'rule' });
    expect(rowsOf(explanation, 'others')).toEqual([
      { label: 'v:former/cp:ruleset/cp:rule/cp:actions/allow-regroup', value: 'true' },
    ]);
  });
});
