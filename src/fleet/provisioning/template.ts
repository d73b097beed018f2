import Mustache, { type TemplateSpans } from 'mustache';
import { messageOf } from '../../runtime/errors.js';
import { decodeFile } from '../../xml/transcode.js';
import { columnKey, type Columns } from '../sheets/columns.js';
import { Fault, lineAt } from '../sheets/fault.js';

/** How a tag reads its column. */
export type Reading = 'text' | 'owner' | 'boolean' | 'section' | 'item' | 'index' | 'beside';

export interface Tag {
  readonly reading: Reading;
  readonly key: string;
  /** The column of the innermost section around it. */
  readonly within: string | undefined;
}

export interface Template {
  /** Mustache's tokens, in which each tag is named by `nameOf`. */
  readonly spans: TemplateSpans;
  readonly tags: readonly Tag[];
  readonly columns: Columns;
}

export const nameOf = ({ reading, key }: Pick<Tag, 'reading' | 'key'>): string => `${reading}:${key}`;

// Each is tried on the XML from the last "<" before a tag.
const IN_MARKUP = /^<(?!!--)[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*$/;
const IN_OWNER = /\sXUI-URI\s*=\s*(?:"[^"]*|'[^']*)$/;
const IN_BOOLEAN = /^<(?:[\w.-]+:)?(?:Status|allow-[\w-]+)>\s*$/;

/** A template file in any encoding. Throws `Fault` or `XmlError`. */
export function readTemplate(file: Uint8Array | string): Template {
  // Saving the template in another editor must not change every profile, and wake every radio.
  const source = decodeFile(file)
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n');
  const tags: Tag[] = [];
  const columns = new Map<string, string>();
  let xml = '';

  const resolve = (spans: TemplateSpans, within?: string): TemplateSpans =>
    spans.flatMap((span): TemplateSpans => {
      const [type, name, start, end, inner] = span;
      if (type === 'text') xml += name;
      if (type === 'text' || type === '!' || type === '=') return [span];
      const refuse = (message: string): Fault =>
        new Fault(lineAt(source, start), `${source.slice(start, end)} ${message}`);
      if (type === '>') throw refuse('includes another file, which a template cannot do; paste its text here');

      const before = xml.slice(xml.lastIndexOf('<'));
      const reading = Array.isArray(inner) ? 'section' : readingOf(name, before, within);
      const isOfList = reading === 'item' || reading === 'index';
      if (within === undefined && (isOfList || reading === 'beside'))
        throw refuse('has a meaning only between {{#column}} and {{/column}}');
      const key = isOfList ? (within ?? '') : columnKey(name);
      if (!key) throw refuse('names no column');
      if (!isOfList && !columns.has(key)) columns.set(key, name.replace(/^\./, ''));
      tags.push({ reading, key, within });

      if (Array.isArray(inner))
        return [[type, nameOf({ reading, key }), start, end, resolve(inner, type === '#' ? key : within), end]];
      if (xml.lastIndexOf('<![CDATA[') > xml.lastIndexOf(']]>'))
        throw refuse('stands in a CDATA section; cells are escaped anyway, so remove the CDATA marks');
      if (IN_MARKUP.test(before))
        throw refuse("would become markup; put it in an element's text or an attribute's quotes");
      // Also for {{{name}}} and {{&name}}: a cell is never markup.
      return [['name', nameOf({ reading, key }), start, end]];
    });

  const spans = resolve(parse(source));
  if (columns.size === 0) throw new Fault(1, 'the template has no {{column}}; write one wherever a cell belongs');
  return { spans, tags, columns };
}

function readingOf(name: string, before: string, within: string | undefined): Reading {
  if (name === '.') return 'item';
  if (name === '@index') return 'index';
  if (name.startsWith('.')) return 'beside';
  if (IN_BOOLEAN.test(before)) return 'boolean';
  return IN_OWNER.test(before) && within === undefined ? 'owner' : 'text';
}

function parse(source: string): TemplateSpans {
  // Mustache would read on to the next tag's braces, and take all that for a column's name.
  const open = /\{\{(?![!=])(?:(?!\}\}).)*?(?:<|$)/m.exec(source);
  if (open) throw new Fault(lineAt(source, open.index), 'a {{ here is not closed; end it with }}');
  try {
    return Mustache.parse(source);
  } catch (error) {
    const [, cause = messageOf(error), offset = 0] = /^([^]*) at (\d+)$/.exec(messageOf(error)) ?? [];
    throw new Fault(lineAt(source, Number(offset)), `${cause}; each {{#column}} ends with its {{/column}}`);
  }
}
