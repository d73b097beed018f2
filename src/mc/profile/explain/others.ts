import { collapse, XML_NAMESPACE, type XmlAttribute, type XmlElement } from '../../../xml/tree.js';
import { COMMON_POLICY } from '../../services.js';
import type { Row } from './explanation.js';
import type { Reader } from './reader.js';

const SCHEMA_INSTANCE = 'http://www.w3.org/2001/XMLSchema-instance';
// An index only tells siblings apart, and "entry-info" means something only on an emergency target.
const ACCOUNTED_FOR = ['index', 'entry-info', 'XUI-URI', 'user-profile-index'];
const STEPS = 4;
// No one reads more, and a profile can have 500,000.
const MOST_ROWS = 10_000;

/** Whatever no other part of the explanation has taken, as it is written. */
export function explainOthers(reader: Reader): Row[] {
  const { elements } = reader.profile;
  const rows: Row[] = [];
  for (const [index, element] of elements.entries()) {
    if (rows.length >= MOST_ROWS)
      return [
        ...rows,
        { label: 'Not listed', value: `any such values of the last ${elements.length - index} elements` },
      ];
    for (const [name, value] of valuesIn(reader, element)) rows.push({ label: pathTo(element.parent) + name, value });
  }
  return rows;
}

/** Takes an element's attributes and its text, each with its name, unless they were taken before. */
export function valuesIn(reader: Reader, element: XmlElement): (readonly [name: string, value: string])[] {
  const { name, namespace, attributes, children } = element;
  // The rules' own elements are all told with the rules.
  if (namespace === COMMON_POLICY && isWithinRuleset(element)) return [];
  const isOwn = namespace === reader.profile.root.namespace;
  const wasShown = reader.isShown(element);
  if (wasShown && !isOwn) return [];
  const says = (attribute: XmlAttribute): boolean =>
    attribute.namespace
      ? attribute.namespace !== XML_NAMESPACE && attribute.namespace !== SCHEMA_INSTANCE
      : !isOwn || !ACCOUNTED_FOR.includes(attribute.local);
  const values = attributes
    .filter(says)
    .map(({ local, value }) => [`${short(name)}/@${local}`, collapse(value)] as const);
  if (wasShown || !reader.claim(element) || children.length > 0) return values;
  const text = reader.take(element);
  const isFlag = !reader.counts(element) && values.length === 0;
  return text || isFlag ? [...values, [short(name), text || '(empty)']] : values;
}

function isWithinRuleset(element: XmlElement): boolean {
  const { parent, local } = element;
  return parent?.namespace === COMMON_POLICY ? isWithinRuleset(parent) : local === 'ruleset';
}

// Each row repeats these, so they are kept short.
const short = (name: string): string => (name.length > 80 ? `${name.slice(0, 80)}…` : name);

function pathTo(element: XmlElement | undefined, steps = STEPS): string {
  if (!element?.parent) return '';
  return steps === 0 ? '…/' : `${pathTo(element.parent, steps - 1)}${short(element.name)}/`;
}
