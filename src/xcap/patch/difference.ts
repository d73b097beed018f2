import { escapeText } from '../../xml/escape.js';
import { markupOf, type XmlAttribute, type XmlElement } from '../../xml/tree.js';
import { align, type Pair } from './align.js';
import { clear, gapsOf, isText, isWhiteSpace, type Gap } from './gaps.js';
import { bindingsFor, weightOf, type Operation } from './operations.js';

const NO_GAP: Gap = { markup: '', steps: [] };

/**
 * The operations of RFC 5261 that turn one document into another, white space and comments included; nothing if they
 * differ outside the root. Selectors count elements and name none, so they need no namespaces. The operations run
 * from the end of the document to its start, so that each finds the positions that the old document has.
 */
export function difference(before: XmlElement, after: XmlElement): Operation[] | undefined {
  const outside = ({ source: { text }, start, end }: XmlElement): string =>
    `${text.slice(0, start)}<>${text.slice(end)}`
      .replace(/^\uFEFF/, '')
      .replace(/\r\n?/g, '\n')
      .trimEnd();
  return outside(before) === outside(after) ? ofElement('*', before, after) : undefined;
}

function ofElement(sel: string, before: XmlElement, after: XmlElement): Operation[] {
  const content = markupOf(after);
  if (markupOf(before) === content) return [];
  const whole: Operation[] = [
    { name: 'replace', attributes: { sel }, content, bindings: bindingsFor(content, after.parent) },
  ];
  const isSame = before.name === after.name && declarationsOf(before) === declarationsOf(after);
  const inside = isSame ? ofContent(sel, before, after) : undefined;
  const parts = inside && [...inside, ...ofAttributes(sel, before, after)];
  return parts && weightOf(parts) <= weightOf(whole) ? parts : whole;
}

function declarationsOf({ scope, parent }: XmlElement): string {
  return scope === parent?.scope || !scope.outer ? '' : JSON.stringify([...scope.declared].sort());
}

function ofAttributes(sel: string, before: XmlElement, after: XmlElement): Operation[] {
  const byName = ({ source, attributes }: XmlElement): Map<string, XmlAttribute> =>
    new Map(attributes.map((one) => [source.text.slice(one.start, one.valueStart).replace(/[ \t\r\n=]/g, ''), one]));
  const [old, now] = [byName(before), byName(after)];
  const removals = [...old.keys()]
    .filter((name) => !now.has(name))
    .map((name): Operation => {
      return { name: 'remove', attributes: { sel: `${sel}/@${name}` }, bindings: bindingsFor(name, before) };
    });
  const others = [...now]
    .filter(([name, { value }]) => old.get(name)?.value !== value)
    .map(([name, { value }]): Operation => {
      const rest = { content: escapeText(value), bindings: bindingsFor(name, after) };
      return old.has(name)
        ? { name: 'replace', attributes: { sel: `${sel}/@${name}` }, ...rest }
        : { name: 'add', attributes: { sel, type: `@${name}` }, ...rest };
    });
  return [...removals, ...others];
}

/** An element comes and goes with the gap before it, so no operation leaves two texts side by side. */
function ofContent(sel: string, before: XmlElement, after: XmlElement): Operation[] | undefined {
  const [oldGaps, newGaps] = [gapsOf(before), gapsOf(after)];
  const pairs = oldGaps && newGaps && align(before.children, after.children);
  if (!pairs) return undefined;
  const child = (at: number): string => `${sel}/*[${at + 1}]`;
  const addAfter = (at: number, content: string): Operation[] => {
    const attributes = at < 0 ? { sel, pos: 'prepend' } : { sel: child(at), pos: 'after' };
    return content ? [{ name: 'add', attributes, content, bindings: bindingsFor(content, after) }] : [];
  };

  const ofGap = (at: number, old: Gap, now: Gap): Operation[] => {
    if (old.markup === now.markup) return [];
    if (!isText(old) || !isText(now)) return [...clear(sel, old), ...addAfter(at - 1, now.markup)];
    return [{ name: 'replace', attributes: { sel: `${sel}/${old.steps.join()}` }, content: now.markup }];
  };

  const removal = (at: number, gap: Gap): Operation[] =>
    isWhiteSpace(gap)
      ? [{ name: 'remove', attributes: { sel: child(at), ws: 'before' } }]
      : [...clear(sel, gap), { name: 'remove', attributes: { sel: child(at) } }];

  const steps: Operation[][] = [];
  let [last, lastNew]: Pair = [-1, -1];
  for (const [at, atNew] of [...pairs, [before.children.length, after.children.length] as const]) {
    const added = after.children.slice(lastNew + 1, atNew);
    const first = lastNew + 1;
    steps.push(addAfter(last, added.map((one, n) => (newGaps[first + n]?.markup ?? '') + markupOf(one)).join('')));
    for (let gone = last + 1; gone < at; gone++) steps.push(removal(gone, oldGaps[gone] ?? NO_GAP));
    steps.push(ofGap(at, oldGaps[at] ?? NO_GAP, newGaps[atNew] ?? NO_GAP));
    const [old, now] = [before.children[at], after.children[atNew]];
    if (old && now) steps.push(ofElement(child(at), old, now));
    [last, lastNew] = [at, atNew];
  }
  return steps.reverse().flat();
}
