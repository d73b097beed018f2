import { describe, expect, it } from 'vitest';
import { validate } from '../../../../../src/index.js';
import { structureFindings } from '../../../../../src/mc/profile/check/findings/structure.js';
import { EDITIONS } from '../../../../../src/mc/profile/editions/editions.js';
import { scan } from '../../../../../src/xml/scanner.js';
import { elementsOf, markupOf } from '../../../../../src/xml/tree.js';
import { completeProfile } from '../../../../support/profiles.js';

const splice = (xml, start, end, text = '') => xml.slice(0, start) + text + xml.slice(end);

/** Ways to break the rule `id`, found from the id alone. */
function* breakages(xml, id) {
  const [kind, path] = id.split(':');
  const steps = path.split('/');
  const [child, parent] = [steps.at(-1), steps.at(-2)];
  const is = (element, name) => element.local.toLowerCase() === name.toLowerCase();
  const holderOf = (element) => (element.parent.local === 'anyExt' ? element.parent.parent : element.parent);
  const [root, ...elements] = elementsOf(scan(xml));
  for (const element of elements) {
    const attribute = is(element, parent ?? '') && element.attributes.find(({ local }) => `@${local}` === child);
    if (attribute) yield splice(xml, attribute.start, attribute.end);
    if (kind === 'missing' && is(element, parent ?? '')) yield splice(xml, element.contentStart, element.contentEnd);
    if (!is(element, child) || !(parent ? is(holderOf(element), parent) : element.parent === root)) continue;
    const { start, end, parent: holder } = element;
    if (kind === 'repeated') {
      yield splice(xml, end, end, markupOf(element).replaceAll(' id="', ' id="again-'));
    } else {
      yield splice(xml, start, end);
      yield holder.children
        .filter((other) => is(other, child))
        .reduceRight((text, other) => splice(text, other.start, other.end), xml);
    }
  }
}

describe.each(EDITIONS.map((edition) => [`${edition.service}-${edition.name}`, edition]))('%s', (name, edition) => {
  const editions = { [edition.service]: [edition.name] };

  it.each(structureFindings(edition).map(({ id }) => id))('stores a profile with %s, and reports it', (id) => {
    const raises = (xml) => validate(xml, { editions }).findings.some((finding) => finding.id === id);
    const xml = completeProfile(name);
    expect([raises(xml), [...breakages(xml, id)].some(raises)]).toEqual([false, true]);
  });
});
