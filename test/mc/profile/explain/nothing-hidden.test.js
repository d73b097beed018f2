import { describe, expect, it } from 'vitest';
import { explanationText } from '../../../../src/cli/explanation-text.js';
import { explain } from '../../../../src/index.js';
import { EDITIONS } from '../../../../src/mc/profile/editions/editions.js';
import { explainProfile } from '../../../../src/mc/profile/explain/explain.js';
import { Profile } from '../../../../src/mc/profile/model/profile.js';
import { GROUP_STORE } from '../../../../src/mc/profile/permissions/catalogue.js';
import { COMMON_POLICY, NAMESPACES } from '../../../../src/mc/services.js';
import { scan } from '../../../../src/xml/scanner.js';
import { elementsOf, tokenOf } from '../../../../src/xml/tree.js';
import { outlineOf } from '../../../../src/xml/xsd-outline.js';
import { completeProfile } from '../../../support/profiles.js';

/** The attributes that change nothing in an explanation, and why. No element is excused. */
const EXCUSED = {
  index: 'it only tells siblings apart',
  lang: 'it is the language of a name, which is shown as it is',
};

const RULES = `<cp:rule id="who"><cp:conditions><cp:identity><cp:one id="sip:one@a"/>
  <cp:many domain="b"><cp:except id="sip:two@b"/><cp:except domain="c"/></cp:many></cp:identity><cp:sphere value="work"/>
  <cp:validity><cp:from>2001-01-01T00:00:00Z</cp:from><cp:until>2002-01-01T00:00:00Z</cp:until></cp:validity>
  </cp:conditions><cp:actions><allow-activate-emergency-alert>true</allow-activate-emergency-alert></cp:actions></cp:rule>`;

/** A document with all that a schema declares: each side of each choice, and each extension in each of its places. */
function everything(edition) {
  const globals = outlineOf(edition.schema);
  const extensions = globals.filter(({ name }) => name !== edition.root && name !== 'anyExt');
  const placesOf = (name) =>
    name === GROUP_STORE
      ? ['MCDataGroupInfo']
      : (edition.places[name] ?? [name.startsWith('allow-') ? 'cp:actions' : 'OnNetwork']);
  let count = 0;
  const valueOf = (type) => {
    if (type === 'boolean') return 'true';
    if (type === 'duration') return 'PT7S';
    return /integer|unsigned|Priority|Coordinate/i.test(type) ? '7' : `w${++count}w`;
  };
  const extended = (path) =>
    extensions
      .filter(({ name }) => placesOf(name).some((place) => path.endsWith(`/${place}`)))
      .map((extension) => write(extension, path))
      .join('');
  // Of the spellings of one element, the first stands for all.
  const distinct = (children) => {
    const names = children.map(({ name }) => edition.spellings.get(name) ?? name);
    return children.filter(({ name }, index) => name !== 'anyExt' && names.indexOf(names[index]) === index);
  };
  const contentOf = ({ children }, path) =>
    distinct(children)
      .flatMap((child) => Array(child.name === 'Corner' ? 3 : 1).fill(child))
      .map((child) => write(child, path))
      .join('');
  function write(declared, parent) {
    const { name, type, children } = declared;
    if (children.length === 0) return `<${name}>${type === 'Marker' ? '' : valueOf(type)}</${name}>`;
    const path = `${parent}/${name}`;
    return `<${name}>${contentOf(declared, path)}<anyExt>${extended(path)}</anyExt></${name}>`;
  }
  const actions = extended('/cp:actions').replace(/<(allow-[\w-]+-call)>true<\/\1>/g, (all, name) =>
    edition.spellings.has(name) ? '' : all,
  );
  return `<${edition.root} xmlns="${NAMESPACES[edition.service]}" xmlns:cp="${COMMON_POLICY}" XUI-URI="sip:owner@a" user-profile-index="1">
    ${contentOf(
      globals.find(({ name }) => name === edition.root),
      '',
    )}
    <cp:ruleset><cp:rule id="all"><cp:actions>${actions}</cp:actions></cp:rule>${RULES}</cp:ruleset></${edition.root}>`;
}

const OPPOSITES = {
  true: 'false',
  false: 'true',
  DedicatedGroup: 'UseCurrentlySelectedGroup',
  UseCurrentlySelectedGroup: 'DedicatedGroup',
  UsePreConfigured: 'LocallyDetermined',
  LocallyDetermined: 'UsePreConfigured',
};
const another = (value) =>
  OPPOSITES[value] ?? (/\d/.test(value) ? value.replace(/\d+/, (number) => Number(number) + 1) : `${value}x`);

const pathOf = ({ parent, local }) => (parent ? `${pathOf(parent)}/${local}` : '');

/** The paths of the values whose change leaves the text or the JSON as it was. */
function hiddenIn(xml, edition, isExcused = () => false) {
  const outputs = (text) => {
    const explanation = explainProfile(new Profile(scan(text), edition), 0);
    return [explanationText(explanation), JSON.stringify(explanation)];
  };
  const before = outputs(xml);
  const isShown = (value, start, end) => {
    // A word that stands once in the document and is in the output needs no second run.
    if (/^w\d+w$/.test(value)) return before.every((output) => output.includes(value));
    const after = outputs(xml.slice(0, start) + another(value) + xml.slice(end));
    return after.every((output, index) => output !== before[index]);
  };
  return elementsOf(scan(xml)).flatMap((element) => {
    const { children, contentStart, contentEnd, attributes } = element;
    const text = children.length === 0 ? tokenOf(element) : '';
    const hidden = attributes
      .filter(({ local }) => !(local in EXCUSED) && !isExcused(element, local))
      .filter(({ value, valueStart, end }) => !isShown(value, valueStart + 1, end - 1))
      .map(({ local }) => `${pathOf(element)}/@${local}`);
    return text && !isShown(text, contentStart, contentEnd) ? [...hidden, pathOf(element)] : hidden;
  });
}

// A rule without conditions always applies, so its id is never needed.
const isIdleId = (element) =>
  element.local === 'rule' &&
  !element.children.some(({ local, children }) => local === 'conditions' && children.length > 0);

describe.each(EDITIONS.map((edition) => [`${edition.service}-${edition.name}`, edition]))('%s', (name, edition) => {
  it('shows every value that its schema declares', () => {
    expect(hiddenIn(everything(edition), edition, isIdleId)).toEqual([]);
  });

  it('has words for every value of a profile that uses all of it', () => {
    const xml = completeProfile(name);
    expect(explain(xml).sections.find(({ id }) => id === 'others')).toBeUndefined();
    expect(hiddenIn(xml, edition, isIdleId)).toEqual([]);
  });
});
