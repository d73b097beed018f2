import { escapeAnywhere, escapeText } from '../../../xml/escape.js';
import { bindingsOf, type XmlAttribute, type XmlElement } from '../../../xml/tree.js';
import type { Profile } from '../model/profile.js';
import { render, type Markup } from './markup.js';

export interface Splice {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** A part of an edit. Each sees the profile as the one before left it. */
export type Step = (profile: Profile) => Splice[];

/** The profile's text after `splices`, which do not overlap. */
export function spliced({ root }: Profile, splices: readonly Splice[]): string {
  let [result, at] = ['', 0];
  for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start)) {
    result += root.source.text.slice(at, start) + text;
    at = end;
  }
  return result + root.source.text.slice(at);
}

export function setText(element: XmlElement, value: string): Splice {
  return setContent(element, escapeText(value));
}

export function setAttribute({ valueStart, end }: XmlAttribute, value: string): Splice {
  return { start: valueStart + 1, end: end - 1, text: escapeAnywhere(value) };
}

/** Gives an element that lacks it an attribute of no namespace. */
export function addAttribute({ attributesEnd }: XmlElement, name: string, value: string): Splice {
  return { start: attributesEnd, end: attributesEnd, text: ` ${name}="${escapeAnywhere(value)}"` };
}

/** Takes the element's line with it, unless something else stands there. */
export function remove(element: XmlElement): Splice {
  const { start, end, source } = element;
  const endsLine = /^[ \t]*[\r\n]/.test(source.text.slice(end));
  return { start: endsLine ? start - marginOf(element).length : start, end, text: '' };
}

export function insertAfter(profile: Profile, sibling: XmlElement, element: Markup): Splice {
  const margin = marginOf(sibling);
  const text = margin + renderIn(profile, sibling.parent ?? sibling, element, margin);
  return { start: sibling.end, end: sibling.end, text };
}

export function insertBefore(profile: Profile, sibling: XmlElement, element: Markup): Splice {
  const margin = marginOf(sibling);
  const text = renderIn(profile, sibling.parent ?? sibling, element, margin) + margin;
  return { start: sibling.start, end: sibling.start, text };
}

/** As the last child, but for the extensions and the ruleset, which by custom close their parent. */
export function append(profile: Profile, parent: XmlElement, element: Markup): Splice {
  const closing = parent.children.find((child) => ['anyExt', 'cp:ruleset'].includes(profile.nameOf(child)));
  if (closing) return insertBefore(profile, closing, element);
  const last = parent.children.at(-1);
  if (last) return insertAfter(profile, last, element);

  const outer = marginOf(parent);
  const margin = outer && outer + indentationOf(profile);
  const comments = parent.source.text.slice(parent.contentStart, parent.contentEnd).trimEnd();
  return setContent(parent, comments + margin + renderIn(profile, parent, element, margin) + outer);
}

function setContent({ name, contentStart, contentEnd, end }: XmlElement, text: string): Splice {
  return contentStart === end
    ? { start: end - '/>'.length, end, text: `>${text}</${name}>` }
    : { start: contentStart, end: contentEnd, text };
}

function renderIn(profile: Profile, parent: XmlElement, element: Markup, margin: string): string {
  const [profileNamespace, indentation] = [profile.root.namespace, indentationOf(profile)];
  return render(element, { profileNamespace, bindings: bindingsOf(parent), margin, indentation });
}

/** The line end and the indentation before an element that begins a line. */
function marginOf({ source: { text }, start }: XmlElement): string {
  let at = start;
  while (text[at - 1] === ' ' || text[at - 1] === '\t') at--;
  const lineEnd = /\r?\n$|\r$/.exec(text.slice(Math.max(0, at - 2), at));
  return lineEnd ? lineEnd[0] + text.slice(at, start) : '';
}

function indentationOf({ root }: Profile): string {
  return marginOf(root.children[0] ?? root).replace(/[\r\n]/g, '');
}
