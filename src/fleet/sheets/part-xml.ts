import { Parser } from 'saxen';
import { attributeValue, resolveReferences } from '../../xml/escape.js';
import { damaged, type Part } from './unzip.js';

export type Attributes = (name: string) => string | undefined;

/** Names come without their prefixes. */
export interface Listener {
  open?(name: string, attribute: Attributes, parent: string | undefined): void;
  /** `text` is that of an element without children. */
  close?(name: string, text: string, parent: string | undefined): void;
}

const STEP_BYTES = 16 << 10;
// Many times what a spreadsheet lets a cell hold.
export const LONGEST_TEXT = 1 << 20;
const DEEPEST = 100;

const localOf = (name: string): string => name.slice(name.indexOf(':') + 1);

/** Tells `listener` of a part's elements, and pauses after each piece of it. Throws `Fault`. */
export function* stepsThrough(part: Part, listener: Listener): Generator<void> {
  const path: string[] = [];
  let text = '';
  let sinceTag = 0;
  const parser = new Parser()
    .on('error', ({ message }) => {
      throw damaged(message);
    })
    .on('text', (written) => (text += resolveReferences(written)))
    .on('cdata', (written) => (text += written))
    .on('openTag', (name, attributes) => {
      [text, sinceTag] = ['', 0];
      if (path.push(localOf(name)) > DEEPEST) throw damaged('its XML is nested too deeply');
      listener.open?.(localOf(name), (wanted) => attributeIn(attributes() || {}, wanted), path.at(-2));
    })
    .on('closeTag', () => {
      const name = path.pop() ?? '';
      listener.close?.(name, text, path.at(-1));
      [text, sinceTag] = ['', 0];
    });

  const decoder = new TextDecoder();
  let held = '';
  for (const piece of part()) {
    for (let at = 0; at < piece.length; at += STEP_BYTES) {
      const xml = decoder.decode(piece.subarray(at, at + STEP_BYTES), { stream: true });
      if ((sinceTag += xml.length) > LONGEST_TEXT) throw damaged(`a text has more than ${LONGEST_TEXT} characters`);
      // The parser takes a > in an attribute for the end of a tag that is cut short, so it gets only whole tags.
      const cut = xml.lastIndexOf('<');
      if (cut >= 0) parser.write(held + xml.slice(0, cut));
      held = cut >= 0 ? xml.slice(cut) : held + xml;
      yield;
    }
  }
  parser.write(held).end();
  yield;
}

/** The same without pauses. A part that is missing has no elements. */
export function readPart(part: Part | undefined, listener: Listener): void {
  if (part) Array.from(stepsThrough(part, listener));
}

// A name that begins with a colon stands for any prefix.
function attributeIn(attributes: Readonly<Record<string, string>>, name: string): string | undefined {
  const key = name.startsWith(':') ? Object.keys(attributes).find((one) => one.endsWith(name)) : name;
  const written = key === undefined ? undefined : attributes[key];
  return written === undefined ? undefined : attributeValue(written);
}
