import { describe, expect, it } from 'vitest';
import { readProfile } from '../../../../src/mc/profile/check/read-profile.js';
import { unknownPermission } from '../../../../src/mc/profile/edits/permission-names.js';
import { permissionsOf, standsInExtension } from '../../../../src/mc/profile/edits/permission-places.js';
import { changed, completeProfile, EDITIONS, profile } from '../../../support/profiles.js';
import { applied, edited, FORMS, meaning } from './edited.js';

const NAME = 'allow-request-affiliated-groups';
const set = (value, name = NAME) => ({ kind: 'permission', name, value });
const RULESET = /<cp:ruleset>[^]*<\/cp:ruleset>/;

describe.each(EDITIONS)('%s', (edition) => {
  const { xml } = profile(edition);

  it.each(Object.entries(FORMS))('grants, denies and clears a permission in a profile %s', (_, form) => {
    const clear = edited(form(xml), set(null));
    const granted = edited(clear, set(true));
    const before = meaning(clear).permissions;
    expect(before[NAME]).toEqual({ value: null, source: 'unstated' });
    expect(meaning(granted).permissions).toEqual({ ...before, [NAME]: { value: true, source: 'rule' } });
    expect(edited(granted, set(false))).toBe(changed(granted, `${NAME}>true`, `${NAME}>false`));
    expect(edited(granted, set(null))).toBe(clear);
  });

  it.each(Object.entries(FORMS))('creates the ruleset in a profile %s', (_, form) => {
    const bare = changed(form(changed(xml, RULESET, '')), /xmlns(:cp)?="urn:ietf[^"]*"/, '');
    expect(meaning(edited(bare, set(true))).permissions[NAME]).toEqual({ value: true, source: 'rule' });
  });

  it('knows which permissions stand in an <anyExt>', () => {
    const complete = readProfile(completeProfile(edition));
    const names = permissionsOf(complete.edition);
    expect(names.length).toBeGreaterThan(19);
    expect(names.filter((name) => standsInExtension(complete.edition, name))).toEqual(
      names.filter((name) => complete.all(`cp:actions/anyExt/${name}`).length > 0),
    );
  });

  it('changes only the status', () => {
    expect(edited(xml, { kind: 'status', enabled: false })).toBe(changed(xml, '<Status>true', '<Status>false'));
  });
});

describe('among several rules', () => {
  const { xml, user } = profile('mcptt-rel16');
  const withRules = (...rules) => changed(xml, RULESET, `<cp:ruleset>${rules.join('')}</cp:ruleset>`);
  const rule = (id, conditions, value) =>
    `<cp:rule id="${id}"><cp:conditions>${conditions}</cp:conditions><cp:actions><${NAME}>${value}</${NAME}></cp:actions></cp:rule>`;
  const only = (id) => `<cp:identity><cp:one id="${id}"/></cp:identity>`;
  const thisYear =
    '<cp:validity><cp:from>2030-01-01T00:00:00Z</cp:from><cp:until>2031-01-01T00:00:00Z</cp:until></cp:validity>';

  it('denies in every rule that grants', () => {
    const granted = withRules(rule('a', '', true), rule('b', only(user), 1), rule('c', thisYear, true));
    expect(meaning(edited(granted, set(false))).permissions[NAME].value).toBe(false);
  });

  it("denies in a rule that spells the user's number in another way", () => {
    const own = rule('a', only('tel:+1-555-0100'), true);
    const granted = withRules(own).replaceAll(user, 'tel:+15550100');
    expect(meaning(granted).permissions[NAME].value).toBe(true);
    expect(applied(granted, set(false))).toBe(changed(granted, `${NAME}>true`, `${NAME}>false`));
  });

  it("leaves another user's rule alone, and adds one with a free id", () => {
    const others = rule('permissions', only('sip:other@example.org'), false);
    const result = edited(withRules(others), set(true));
    expect(result).toContain(others);
    expect(meaning(result).permissions[NAME].value).toBe(true);
  });

  it('grants beyond the end of a rule that expires', () => {
    const result = edited(withRules(rule('a', thisYear, false)), set(true));
    expect(meaning(result, Date.parse('2040-01-01')).permissions[NAME].value).toBe(true);
  });

  it('denies in rules that apply only later, or in some sphere, and leaves one that is over', () => {
    const period = (year) => thisYear.replace('2031', year + 1).replace('2030', year);
    const over = rule('a', period(2020), true);
    const result = applied(
      withRules(over, rule('b', period(2035), true), rule('c', '<cp:sphere value="x"/>', 1)),
      set(false),
    );
    expect(result).toContain(over + rule('b', period(2035), false) + rule('c', '<cp:sphere value="x"/>', false));
    expect(meaning(result, Date.parse('2035-06-01')).permissions[NAME].value).toBe(false);
  });

  it.each([
    [true, [1, false]],
    [false, [0, ' false ']],
  ])('leaves alone rules that give %s already', (value, stated) => {
    const text = withRules(...stated.map((one, at) => rule(`r${at}`, '', one)));
    expect(applied(text, set(value))).toBe(text);
  });

  it('leaves a default alone, and overrides it', () => {
    const [text, name] = [withRules(), 'allow-private-call-media-protection'];
    expect(applied(text, set(true, name))).toBe(text);
    expect(meaning(applied(text, set(false, name))).permissions[name]).toEqual({ value: false, source: 'rule' });
  });

  it.each([
    '<cp:rule id="a"/>',
    '<cp:rule id="a"><cp:actions/></cp:rule>',
    '<cp:rule id="a"><cp:transformations/></cp:rule>',
    '<rule id="a" xmlns="urn:ietf:params:xml:ns:common-policy"><actions> <!-- none --> </actions></rule>',
  ])('fills %s', (empty) => {
    const result = readProfile(edited(withRules(empty), set(true), set(true, 'allow-location-info-when-talking')));
    expect(result.all('cp:rule')).toHaveLength(1);
    expect(result.all(`cp:actions/${NAME}`)).toHaveLength(1);
    expect(result.all('cp:actions/anyExt/allow-location-info-when-talking')).toHaveLength(1);
  });
});

it('writes a new line as its neighbours are written', () => {
  const xml = FORMS['with a BOM, CRLF and tabs'](profile('mcptt-rel16').xml);
  const before = '</allow-private-call-participation>';
  expect(edited(xml, set(true))).toBe(changed(xml, before, `${before}\r\n\t\t\t\t<${NAME}>true</${NAME}>`));
});

it("denies a permission under the draft's other spelling", () => {
  const { xml } = profile('mcptt-rel13-draft');
  const stated = '<allow-cancel-group-emergency-call>true</allow-cancel-group-emergency-call>';
  const spelled = changed(xml, '<cp:actions>', `<cp:actions>${stated}`);
  expect(edited(spelled, set(false, 'allow-cancel-group-emergency'))).toBe(
    changed(spelled, stated, stated.replace('true', 'false')),
  );
});

it.each(['allow-camera-control', 'allow-store-group-comm-in-msgstore', 'a><b'])('refuses %s for MCData', (name) => {
  expect(() => edited(profile('mcdata-rel19').xml, set(true, name))).toThrow('is no permission in the rules');
});

it("refuses a fleet a permission that the profile's radio would not look for", () => {
  expect(() => applied(profile('mcptt-rel16').xml, set(true, 'allow-call-transfer'))).toThrow(
    'the edition mcptt rel16 has no place for allow-call-transfer',
  );
});

it("writes MCVideo's permission by the edition's own name for it", () => {
  expect(applied(profile('mcvideo-rel19').xml, set(true, 'allow-off-network'))).toContain('<allow-offnetwork>true<');
});

it.each([
  ['allow-regrup', 'allow-regroup'],
  ['regroup', 'allow-regroup'],
  ['Allow-Private-Calls', 'allow-private-call'],
])('offers for %s the name %s', (misspelt, name) => {
  expect(unknownPermission(misspelt)).toBe(`"${misspelt}" is no permission; did you mean ${name}?`);
  expect(unknownPermission(name)).toBeUndefined();
  expect(() => applied(profile('mcptt-rel16').xml, set(true, misspelt))).toThrow(`did you mean ${name}?`);
});
