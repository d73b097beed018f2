// A master's text for one device. It no longer tells which other devices the master covers, nor whose it is.
import { escapeAttribute, escapeText } from '../../xml/escape.js';
import { attributeOf, type XmlElement } from '../../xml/tree.js';
import type { Service } from '../services.js';
import { idElements } from './masters.js';

/** A place in the text that differs between devices. */
interface Slot {
  readonly kind: 'xui' | 'instance' | 'id' | 'other-id';
  readonly start: number;
  readonly end: number;
  /** What has to stand around the first ID element, where the master has none. */
  readonly around?: readonly [before: string, after: string];
}

/** All that is needed of a master's tree. */
export interface Template {
  readonly text: string;
  /** The root's, with its colon. */
  readonly prefix: string;
  /** As the master spells it. */
  readonly idName: string | undefined;
  /** In the order of the text. */
  readonly slots: readonly Slot[];
}

export function templateOf(root: XmlElement): Template {
  const ids = idElements(root);
  const slots = ids.map(({ start, end }, index): Slot => ({ kind: index === 0 ? 'id' : 'other-id', start, end }));
  if (ids.length === 0) slots.push(asFirstChild(root));
  for (const [kind, local] of [
    ['xui', 'XUI-URI'],
    ['instance', 'Instance-ID-URN'],
  ] as const) {
    const attribute = attributeOf(root, local);
    if (attribute) slots.push({ kind, start: attribute.valueStart, end: attribute.end });
  }
  slots.sort((a, b) => a.start - b.start);
  return { text: root.source.text, prefix: root.name.slice(0, -root.local.length), idName: ids[0]?.local, slots };
}

function asFirstChild({ source, contentStart, end, name }: XmlElement): Slot {
  if (contentStart === end) return { kind: 'id', start: end - '/>'.length, end, around: ['>', `</${name}>`] };
  const indent = /^\s*/.exec(source.text.slice(contentStart, contentStart + 80))?.[0] ?? '';
  return { kind: 'id', start: contentStart, end: contentStart, around: [indent, ''] };
}

export function generate(template: Template, service: Service, xui: string, device: string | undefined): string {
  const { text, prefix, idName = `${service}-UE-id`, slots } = template;
  const element = (local: string, content: string): string => `<${prefix}${local}>${content}</${prefix}${local}>`;
  /** Nothing leaves the slot as it is. */
  const filling = ({ kind, around }: Slot): string | undefined => {
    if (kind === 'xui') return `"${escapeAttribute(xui)}"`;
    if (kind === 'other-id') return '';
    if (device === undefined) return kind === 'id' && !around ? '' : undefined;
    if (kind === 'instance') return `"${escapeAttribute(device)}"`;
    const [before, after] = around ?? ['', ''];
    return before + element(idName, element('Instance-ID-URN', escapeText(device))) + after;
  };
  let [result, at] = ['', 0];
  for (const slot of slots) {
    const filled = filling(slot);
    if (filled === undefined) continue;
    result += text.slice(at, slot.start) + filled;
    at = slot.end;
  }
  return result + text.slice(at);
}
