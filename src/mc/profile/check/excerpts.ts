import { escapeAttribute } from '../../../xml/escape.js';
import type { SchemaError, Validate } from '../../../xml/libxml.js';
import { lineOf, XML_NAMESPACE, type XmlElement } from '../../../xml/tree.js';
import type { Declaration } from '../editions/vocabulary.js';

export interface Trial extends Declaration {
  readonly element: XmlElement;
}

/** One element of an excerpt, on a line of its own so that an error's line names it. */
interface Line {
  readonly tried: XmlElement;
  readonly element: XmlElement;
  markup: string;
}

// libxml2 keeps an element's line in 16 bits.
const MOST_LINES = 60_000;
const TYPE_PREFIXES =
  'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';

/** The errors of those elements that are not of the type that they are tried as, with their lines in the document. */
export function errorsAsTypes(trials: readonly Trial[], validate: Validate): Map<XmlElement, SchemaError[]> {
  const errors = new Map<XmlElement, SchemaError[]>();
  for (const schema of new Set(trials.map((trial) => trial.schema))) {
    for (const lines of excerptsOf(trials.filter((trial) => trial.schema === schema))) {
      const [first] = lines;
      if (!first) continue;
      const content = lines.map(({ markup }) => markup).join('\n');
      const excerpt = `<anyExt xmlns="${first.tried.namespace}" ${TYPE_PREFIXES}>${content}</anyExt>`;
      for (const { line, message } of validate(schema, excerpt)) {
        const { tried, element } = lines[line - 1] ?? first;
        const known = errors.get(tried) ?? [];
        known.push({ line: lineOf(element), message });
        errors.set(tried, known);
      }
    }
  }
  return errors;
}

function* excerptsOf(trials: readonly Trial[]): Generator<Line[]> {
  let lines: Line[] = [];
  for (const { element, type } of trials) {
    const own: Line[] = [];
    write(element, element, ` xsi:type="${type}"`, own);
    if (lines.length + own.length > MOST_LINES) {
      yield lines;
      lines = [];
    }
    for (const line of own) lines.push(line);
  }
  yield lines;
}

// Without prefixes, which would need their declarations. What a wildcard holds is left out: it is tried by itself.
function write(tried: XmlElement, element: XmlElement, type: string, lines: Line[]): void {
  const { local, namespace, source, children, contentStart, contentEnd } = element;
  if (namespace !== tried.namespace || local === 'anyExt') {
    lines.push({ tried, element, markup: `<${local} xmlns="${escapeAttribute(shortened(namespace))}"/>` });
    return;
  }
  const attributes = element.attributes
    .filter((attribute) => ['', XML_NAMESPACE].includes(attribute.namespace))
    .map(({ start, end }) => source.text.slice(start, end));
  lines.push({ tried, element, markup: '' });
  const append = (markup: string): void => {
    const last = lines.at(-1);
    if (last) last.markup += markup.replace(/[\r\n]/g, ' ');
  };
  append(`<${local}${attributes.join('')}${type}>`);
  let at = contentStart;
  for (const child of children) {
    append(source.text.slice(at, child.start));
    write(tried, child, '', lines);
    at = child.end;
  }
  append(`${source.text.slice(at, contentEnd)}</${local}>`);
}

// It is repeated on each element, and no schema here names a long one.
const shortened = (namespace: string): string => (namespace.length > 100 ? 'urn:other' : namespace);
