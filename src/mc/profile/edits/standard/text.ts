// XML as indented text, which unlike a tree can hold a template's tags.
import type { Blank } from './blanks.js';

export const lines = (...parts: string[]): string => parts.filter(Boolean).join('\n');
export const leaf = (name: string, text: string): string => `<${name}>${text}</${name}>`;

/** `tag` is a name with any attributes. */
export function block(tag: string, ...children: string[]): string {
  return `<${tag}>\n${lines(...children).replace(/^/gm, '  ')}\n</${tag.replace(/\s[^]*/, '')}>`;
}

export const id = (tag: string, { uri, name }: Blank): string =>
  block(tag, leaf('uri-entry', uri), name ? leaf('display-name', name) : '');
export const entry = (one: Blank, index: string): string => id(`entry index="${index}"`, one);
export const target = (info: string, one: Blank): string => id(`entry index="1" entry-info="${info}"`, one);
// The UE initial configuration's server applies.
export const server = (name: string): string => block(name, '<uri-entry/>');
