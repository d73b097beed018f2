import { describe, expect, it } from 'vitest';
import { readProfile } from '../../../../src/mc/profile/check/read-profile.js';
import { editableIn } from '../../../../src/mc/profile/edits/editable.js';
import { changed, completeProfile, EDITIONS, profile } from '../../../support/profiles.js';
import { applied, findingsOf, FORMS, meaning } from './edited.js';

const [uri, name] = ['sip:chief@example.org;a=1&b', 'Chief <&> "首席"'];
const proSe = { discoveryGroup: '00FFEE', userInfo: 'AABBCCDDEEFF' };
const editable = (xml) => editableIn(readProfile(xml));

// The least that is valid, so that every edit has to make its own place.
const bare = (edition) => {
  const { xml } = profile(edition);
  const [user] = /<(MC\w+UserID)>[^]*?<\/\1>/.exec(xml);
  return changed(xml, /(<Common [^>]*>)[^]*(<\/Common>)/, `$1${user}$2`);
};

describe.each(
  EDITIONS.flatMap((edition) => [
    [edition, 'complete', completeProfile(edition)],
    [edition, 'with other prefixes', FORMS['with other prefixes'](profile(edition).xml)],
    [edition, 'with a bare <Common>', bare(edition)],
  ]),
)('%s, %s', (edition, _, xml) => {
  const before = editable(xml);
  const former = findingsOf(xml);
  const newFindings = (text) => findingsOf(text).filter((id) => !former.includes(id));

  it('takes each name, and other aliases', () => {
    const edits = before.names.map(({ field }) => ({ kind: 'name', field, value: `${field} ${name}` }));
    expect(meaning(applied(xml, ...edits, { kind: 'aliases', aliases: [name, '007'] }))).toMatchObject({
      user: { name: `user ${name}` },
      profileName: `profile ${name}`,
      organisation: `organisation ${name}`,
      participantType: `participant-type ${name}`,
      aliases: [name, '007'],
    });
  });

  it('takes a contact in each list, and gives it up again', () => {
    const each = (kind, more) => before.lists.map(({ id }) => ({ kind, list: id, uri, ...more }));
    const added = applied(xml, ...each('add-contact', { name: 'Old', proSe }), ...each('add-contact', { name }));
    expect(before.lists.length).toBeGreaterThan(0);
    expect(editable(added).lists).toEqual(
      before.lists.map((list) => ({ ...list, entries: [...list.entries, { uri, name }] })),
    );
    expect(newFindings(added).filter((id) => id !== 'missing:PrivateCall/EmergencyCall')).toEqual([]);
    expect(editable(applied(added, ...each('remove-contact'))).lists).toEqual(before.lists);
  });

  it('takes each limit, or says what else that needs', () => {
    for (const { id, form } of before.limits) {
      const value = form === 'duration' ? 'PT7M' : '7';
      const set = () =>
        editable(applied(xml, { kind: 'limit', id, value })).limits.find((limit) => limit.id === id).value;
      if (id.startsWith('data-') && !xml.includes('TxRxControl')) expect(set).toThrow(/<TxRxControl> needs <Max/);
      else expect(set()).toBe(value);
    }
  });

  it('takes each emergency target, or says what else that needs', () => {
    for (const { route, to } of before.targets) {
      const target = to === 'group' ? 'sip:fire-north@example.org' : uri;
      const more = route === 'emergency-private-call' && !xml.includes('ProSELayer') ? { proSe } : {};
      const set = () => applied(xml, { kind: 'target', route, uri: target, name, selectable: true, ...more });
      if (NEEDS_SIBLING[edition]?.includes(route) && !xml.includes('EmergencyCall')) {
        expect(set).toThrow(/<EmergencyCall> needs <\w+> as well/);
        continue;
      }
      const result = set();
      expect(editable(result).targets.find((one) => one.route === route)).toMatchObject({
        uri: target,
        name,
        selectable: true,
      });
      expect(newFindings(result).filter((id) => !id.startsWith('missing:'))).toEqual([]);
    }
  });
});

// Their schemas have the group call's target and the private one only together.
const NEEDS_SIBLING = {
  'mcptt-rel13-draft': ['emergency-private-call'],
  'mcdata-rel19': ['emergency-group-call'],
};

it("takes both of MCData Rel-19's emergency calls, the private one first", () => {
  const group = 'sip:command@example.org';
  const result = applied(
    profile('mcdata-rel19').xml,
    { kind: 'target', route: 'emergency-private-call', uri, proSe },
    { kind: 'target', route: 'emergency-group-call', uri: group },
  );
  const calls = editable(result).targets.filter(({ route }) => route.endsWith('-call'));
  expect([calls.map((call) => call.uri), findingsOf(result)]).toEqual([[group, uri], []]);
});

describe('in MCPTT Rel-16', () => {
  const { xml } = profile('mcptt-rel16');

  it('offers what the edition has, as it is written', () => {
    const { limits, lists, targets } = editable(xml);
    expect(limits.map(({ id, value, min, max }) => [id, value, min, max])).toEqual([
      ['affiliations', '8', 0, null],
      ['group-calls', '3', 1, null],
      ['transmissions', '2', 0, null],
      ['call-priority', '12', 0, 255],
    ]);
    expect(lists.map(({ id }) => id)).toEqual([
      'private-call',
      'incoming-call',
      'functional-aliases',
      'remote-group-change',
    ]);
    expect(targets.map(({ to }) => to)).toEqual(['group', 'group', 'user', 'either', 'user']);
  });

  it('sends an alert to a user who is none of the groups', () => {
    expect(applied(xml, { kind: 'target', route: 'emergency-alert', uri: 'sip:chief@example.org' })).toMatch(
      /<EmergencyAlert>\s*<entry index="1" entry-info="UsePreConfigured">\s*<uri-entry>sip:chief@example.org<\/uri-entry>\s*<\/entry>/,
    );
  });

  it('changes the ProSe IDs of the private recipient, and asks for them where there are none', () => {
    const edit = { kind: 'target', route: 'emergency-private-call', uri };
    expect(applied(xml, { ...edit, proSe })).toMatch(
      />00FFEE<[^]{0,60}>AABBCCDDEEFF<\/User-Info-ID>\s*<\/ProSeUserID-entry>/,
    );
    expect(() => applied(bare('mcptt-rel16'), edit)).toThrow('needs ProSe IDs as well');
  });

  it('keeps the bytes of an alias that stays', () => {
    const result = applied(xml, { kind: 'aliases', aliases: ['Engine 7', 'E7'] });
    expect(result).toBe(
      changed(xml, '</alias-entry>', '</alias-entry>\n      <alias-entry index="2">E7</alias-entry>'),
    );
  });

  it.each([
    { kind: 'limit', id: 'data-size', value: '1' },
    { kind: 'add-contact', list: 'presence', uri },
    { kind: 'target', route: 'other', uri },
  ])('refuses %j', (edit) => expect(() => applied(xml, edit)).toThrow('mcptt rel16 has no place for'));
});
