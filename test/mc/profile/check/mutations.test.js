import { describe, expect, it } from 'vitest';
import { validate } from '../../../../src/index.js';
import { withFile } from '../../../../src/mc/profile/check/read-profile.js';
import { EDITIONS } from '../../../../src/mc/profile/editions/editions.js';
import { scan } from '../../../../src/xml/scanner.js';
import { elementsOf } from '../../../../src/xml/tree.js';
import { changed, completeProfile, profile } from '../../../support/profiles.js';

const SERVERS = /<(OffNetworkGroupServerInfo|GroupServerInfo)>[^]*?<\/\1>/g;
const OPTIONAL =
  /<(PrivateCall|MCVideo-group-call|MC(?:Video|Data)GroupInfo|OffNetwork|NotifyList|CatList)[ >][^]*?<\/\1>/g;
const WRONG = ['51.5', '0', '70000', '%zz'];

const splice = (xml, start, end, text) => xml.slice(0, start) + text + xml.slice(end);

/** Each kind of value replaced by wrong ones, and a polygon cut to two corners. */
function* mutations(xml) {
  const seen = new Set();
  const isNew = (kind) => !seen.has(kind) && seen.add(kind);
  const pathOf = ({ parent, local }) => (parent ? `${pathOf(parent)}/${local}` : '');
  for (const element of elementsOf(scan(xml))) {
    const { local, children, attributes, contentStart, contentEnd, start, end } = element;
    const path = pathOf(element);
    if (!isNew(local.startsWith('allow-') ? path.replace(/allow-.*/, '') : path)) continue;
    for (const attribute of attributes.filter((each) => each.local !== 'index' && each.local !== 'lang'))
      yield [`${path}/@${attribute.local}`, splice(xml, attribute.valueStart + 1, attribute.end - 1, '%zz')];
    if (element.parent?.local === 'PolygonArea' && local !== 'anyExt') yield [path, splice(xml, start, end, '')];
    if (children.length > 0 || contentStart === end || local === 'display-name') continue;
    for (const value of local === 'uri-entry' ? ['%zz'] : WRONG)
      yield [`${path} = ${value}`, splice(xml, contentStart, contentEnd, value)];
  }
}

describe.each(EDITIONS.map((edition) => [`${edition.service}-${edition.name}`, edition]))('%s', (name, edition) => {
  const whole = completeProfile(name);
  const bare = whole.replace(SERVERS, '').replace(OPTIONAL, '');
  const isRefused = (xml) => withFile(xml, (_, against) => against(edition.schema).length > 0);

  it.each([
    ['with', whole],
    ['without', bare],
  ])('%s its optional parts has no value that only its own schema refuses', (_, xml) => {
    expect(validate(xml).problems).toEqual([]);
    const passed = [...mutations(xml)].filter(([, mutant]) => validate(mutant).valid);
    expect(passed.length).toBeLessThan([...mutations(xml)].length);
    expect(passed.filter(([, mutant]) => isRefused(mutant)).map(([what]) => what)).toEqual([]);
  });
});

describe('an element of another edition', () => {
  const area = (latitude) => `<LocationCriteriaForAffiliation><EnterSpecificArea><EllipsoidArcArea>
    <Center><Longitude>1</Longitude>
    <Latitude>${latitude}</Latitude></Center><Radius>1</Radius><OffsetAngle>0</OffsetAngle><IncludedAngle>9</IncludedAngle>
    </EllipsoidArcArea></EnterSpecificArea></LocationCriteriaForAffiliation>`;
  const speed = (least) => `<Speed><MinimumSpeed>${least}</MinimumSpeed><MaximumSpeed>9</MaximumSpeed></Speed>`;
  const limit = (name) => (value) => `<${name}>${value}</${name}>`;

  it.each([
    ['mcptt-rel13-draft', 'Latitude', area],
    ['mcptt-rel13', 'Latitude', area],
    ['mcptt-rel19', 'Latitude', area],
    ['mcptt-rel16', 'MinimumSpeed', speed],
    ['mcptt-rel16', 'MinimumSpeed', (value) => `<v:x xmlns:v="urn:v"><Odd>${speed(value)}</Odd></v:x>`],
    [
      'mcptt-rel13',
      'MinimumSpeed',
      (value) => changed(area(1), '</EllipsoidArcArea>', `<anyExt>${speed(value)}</anyExt>$&`),
    ],
    ['mcvideo-rel14', 'user-max-simultaneous-authorizations', limit('user-max-simultaneous-authorizations')],
    ['mcvideo-rel19', 'DeletionPeriod', limit('DeletionPeriod')],
    ['mcdata-rel17', 'MaxAffiliationsN2', limit('MaxAffiliationsN2')],
  ])('is checked in %s, down to its %s', (edition, element, markup) => {
    const withValue = (value) => changed(profile(edition).xml, '</Common>', `<anyExt>${markup(value)}</anyExt>$&`);
    expect(validate(withValue(5))).toMatchObject({ valid: true, edition: edition.replace(/^\w+-/, '') });
    const wrong = withValue(51.5);
    const line = wrong.slice(0, wrong.indexOf('51.5')).split('\n').length;
    expect(validate(wrong).problems).toMatchObject([{ line, message: expect.stringContaining(`'${element}'`) }]);
  });

  it("leaves alone a vendor's element that has a known name within it", () => {
    const xml = changed(profile('mcptt-rel16').xml, '</Common>', '<v:x xmlns:v="urn:v"><Radius>wide</Radius></v:x>$&');
    expect(validate(xml).problems).toEqual([]);
  });
});

it('keeps a Rel-16 profile as Rel-16, however many later extensions it has', () => {
  const later =
    '<RulesForAffiliation/><RulesForDeaffiliation/><LocationCriteriaForActivation/><LocationCriteriaForDeactivation/>';
  const xml = changed(profile('mcptt-rel16').xml, '</FunctionalAliasList>', `$&${later}<LocationUserProfileURI/>`);
  expect(validate(xml).edition).toBe('rel16');
  expect(validate(changed(profile('mcptt-rel13').xml, /<RelativePresentationPriority>.*/g, '')).edition).toBe('rel16');
});

it('does not let a Rel-19 MCData profile pass under the looser rules of Rel-17', () => {
  const xml = changed(completeProfile('mcdata-rel19'), /<GroupKMSURI>[^]*?<\/GroupKMSURI>/, '');
  expect(validate(xml).problems).toMatchObject([{ message: expect.stringMatching(/GroupKMSURI.*mcdata rel19/) }]);
});
