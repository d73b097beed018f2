import { attributeValue } from '../xml/escape.js';
import type { TreeLimits } from '../xml/scanner.js';
import { attributeOf, bindingsOf, markupOf, sameName, XML_NAMESPACE, type XmlElement } from '../xml/tree.js';
import { documentPath, encodeSegment, type Address } from './address.js';
import { Conflict } from './conflict.js';
import { readAttValue, readFragment } from './node-body.js';
import { quote } from './refusal.js';
import { declaration, matching, mustSelect, walk, whyStuck, withNameOf } from './select.js';
import type { NodeSelector, Step, Terminal } from './selector.js';

export interface Edited {
  /** The whole document, changed by one splice. */
  readonly text: string;
  readonly created: boolean;
}

export interface NodePut {
  readonly address: Address;
  readonly selector: NodeSelector;
  readonly body: Buffer;
}

/** RFC 4825 §8.2, up to validation. */
export function putNode(root: XmlElement, put: NodePut, limits: TreeLimits): Edited {
  const { steps, terminal } = put.selector;
  const target = steps.at(-1);
  if (!target) throw new RangeError('a node selector has at least one step');
  if (terminal.kind === 'attribute') {
    return putAttribute(locateParent(root, steps, put) ?? root, target, terminal, readAttValue(put.body));
  }
  const parent = locateParent(root, steps.slice(0, -1), put);
  return putElement(root, parent, target, readFragment(put.body, parent?.scope, limits));
}

/** RFC 4825 §8.4, up to validation. */
export function deleteNode(root: XmlElement, selector: NodeSelector): string {
  const { element, attribute } = mustSelect(root, selector);
  if (attribute) return splice(root, attribute.start, attribute.end, '');
  if (!element.parent) {
    throw Conflict.of('schema-validation-error', 'a document needs its root element; delete the document instead');
  }
  // A second DELETE must not remove a sibling that has moved into this place.
  const remaining = element.parent.children.filter((sibling) => sibling !== element);
  if (selector.steps.slice(-1).some((step) => matching(step, remaining).length > 0)) {
    throw Conflict.of('cannot-delete', 'another element would then match; select this one by an attribute');
  }
  return splice(root, element.start, element.end, '');
}

// §8.2.1. With no steps, the parent is the document itself.
function locateParent(
  root: XmlElement,
  steps: readonly Step[],
  { address, selector }: NodePut,
): XmlElement | undefined {
  const { chosen, stuck } = walk(root, steps);
  if (!stuck) return chosen.at(-1);
  const existing = steps.slice(0, chosen.length).map((step) => encodeSegment(step.text));
  const query = selector.query && `?${encodeURI(selector.query).replaceAll('#', '%23')}`;
  const ancestor = documentPath(address) + (existing.length > 0 ? `/~~/${existing.join('/')}${query}` : '');
  throw new Conflict([{ condition: 'no-parent', phrase: whyStuck(stuck), ancestor }]);
}

function putElement(root: XmlElement, parent: XmlElement | undefined, step: Step, element: XmlElement): Edited {
  const siblings = parent?.children ?? [root];
  const matches = matching(step, siblings);
  const [replaced] = matches;
  if (matches.length > 1) throw Conflict.of('cannot-insert', whyStuck({ step, matches: matches.length }));
  if (replaced) {
    mustBeSelected(step, element, siblings.with(siblings.indexOf(replaced), element));
    return { text: splice(root, replaced.start, replaced.end, markupOf(element)), created: false };
  }
  if (!parent) throw Conflict.of('cannot-insert', `the root element is <${root.name}>, and a document has only one`);

  const offset = insertionPoint(parent, step, element);
  const index = siblings.filter((sibling) => sibling.end <= offset).length;
  mustBeSelected(step, element, siblings.toSpliced(index, 0, element));
  const text =
    parent.contentStart === parent.end
      ? splice(root, parent.end - '/>'.length, parent.end, `>${markupOf(element)}</${parent.name}>`)
      : splice(root, offset, offset, markupOf(element));
  return { text, created: true };
}

// §8.2.3: "earliest nth" with a position, else "earliest last"; a first of its name goes after everything.
function insertionPoint(parent: XmlElement, step: Step, element: XmlElement): number {
  const { name, position } = step;
  if (position === undefined) {
    const last = name && parent.children.findLast((sibling) => sameName(sibling, element));
    return last?.end ?? parent.contentEnd;
  }
  const peers = withNameOf(step, parent.children);
  if (position === 1) return peers[0]?.start ?? parent.contentEnd;
  const before = peers[position - 2];
  if (before) return before.end;
  throw Conflict.of('cannot-insert', `${quote(step.text)} leaves a gap: the positions are 1 to ${peers.length + 1}`);
}

// §8.2.3 and §8.2.4: a GET of the same URI has to give what was put.
function mustBeSelected(step: Step, element: XmlElement, siblings: readonly XmlElement[]): void {
  if (matching(step, siblings)[0] === element) return;
  const namespace = element.namespace ? `the namespace ${element.namespace}` : 'no namespace';
  throw Conflict.of(
    'cannot-insert',
    `${quote(step.text)} would not select the body, <${element.name}> in ${namespace}`,
  );
}

type AttributeTerminal = Extract<Terminal, { kind: 'attribute' }>;

function putAttribute(element: XmlElement, { test }: Step, terminal: AttributeTerminal, quoted: string): Edited {
  const { name } = terminal;
  if (name.local === 'xmlns' && !name.namespace) {
    throw Conflict.of('cannot-insert', 'a namespace declaration is not an attribute; replace the element instead');
  }
  if (test && sameName(test, name) && test.value !== attributeValue(quoted.slice(1, -1))) {
    throw Conflict.of('cannot-insert', 'with this value the selector would no longer match; select by position');
  }
  const existing = attributeOf(element, name.local, name.namespace);
  if (existing) return { text: splice(element, existing.valueStart, existing.end, quoted), created: false };
  const { attributesEnd } = element;
  return {
    text: splice(element, attributesEnd, attributesEnd, `${nameAt(element, terminal)}=${quoted}`),
    created: true,
  };
}

/** The attribute's name as it must be written in `element`, after a declaration if the document lacks one. */
function nameAt(element: XmlElement, { name: { namespace, local }, prefix }: AttributeTerminal): string {
  if (!namespace) return ` ${local}`;
  const bindings = bindingsOf(element).set('xml', XML_NAMESPACE);
  const bound = [...bindings].find(([candidate, uri]) => candidate && uri === namespace);
  if (bound) return ` ${bound[0]}:${local}`;
  let fresh = prefix;
  for (let count = 1; bindings.has(fresh); count++) fresh = `${prefix}${count}`;
  return `${declaration(fresh, namespace)} ${fresh}:${local}`;
}

function splice({ source: { text } }: XmlElement, start: number, end: number, insertion: string): string {
  return text.slice(0, start) + insertion + text.slice(end);
}
