import { describe, expect, it } from 'vitest';
import { explain, validate } from '../../../src/index.js';
import { editionsOf } from '../../../src/mc/profile/editions/editions.js';
import { PERMISSIONS } from '../../../src/mc/profile/permissions/catalogue.js';
import { globalElements } from '../../../src/xml/xsd-globals.js';
import { changed, completeProfile, EDITIONS, profile } from '../../support/profiles.js';

const sample = (edition) => profile(edition, 'sip:alice@example.org').xml;
const withRule = (xml, conditions, actions) =>
  changed(
    xml,
    '</cp:ruleset>',
    `<cp:rule id="added"><cp:conditions>${conditions}</cp:conditions><cp:actions>${actions}</cp:actions></cp:rule>$&`,
  );
const granting = (edition, name) => explain(withRule(sample(edition), '', `<${name}>true</${name}>`));
const byId = (items) => Object.fromEntries(items.map((item) => [item.id, item]));

describe('permissions', () => {
  it.each(Object.keys(PERMISSIONS))('of %s are those of its schemas', (service) => {
    const declared = editionsOf(service).flatMap(({ schema, spellings }) =>
      globalElements(schema).map((name) => spellings.get(name) ?? name),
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

  it('names no fallback for an emergency call whose recipient the user chooses', () => {
    const chosen = (edition) =>
      explain(sample(edition).replaceAll('UsePreConfigured', 'LocallyDetermined')).emergency.map(
        ({ reaches }) => reaches,
      );
    expect(chosen('mcptt-rel16')[2]).toBe('the selected user');
    expect(chosen('mcptt-rel16')[4]).toBe('the selected user, else Dispatch (sip:dispatch@example.org)');
    expect(chosen('mcptt-rel13-draft')[2]).toBe('the selected user');
  });

  it('says whom an emergency private call reaches off-network', () => {
    expect(explain(sample('mcptt-rel16')).emergency[2].reaches).toBe(
      'Dispatch (sip:dispatch@example.org), or off-network the ProSe user 0A1B2C3D4E5F',
    );
  });

  it("names a target once that stands in both of MCData's places", () => {
    expect(explain(completeProfile('mcdata-rel17')).emergency[0]).toMatchObject({
      reaches: 'Command (sip:command@example.org)',
      targets: [{ uri: 'sip:command@example.org' }],
    });
  });

  it.each([
    ['mcptt-rel16', 'private-call', 'allow-private-call'],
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
