import Mustache from 'mustache';
import { quote } from '../../xcap/refusal.js';
import { escapeAnywhere } from '../../xml/escape.js';
import { counted } from '../../runtime/counted.js';
import { Fault } from '../sheets/fault.js';
import type { Row } from '../sheets/sheet.js';
import { nameOf, type Tag, type Template } from './template.js';

const YES = /^(?:true|yes|y|on|1|x)$/i;
const NO = /^(?:false|no|n|off|0)$/i;

/** Gives the function that makes a row's XML, or throws `Fault`. */
export function filler({ spans, tags, columns }: Template, documentBytes = Infinity): (row: Row) => string {
  const writer = new Mustache.Writer();
  const distinct = [...new Map(tags.map((tag) => [nameOf(tag), tag]))];
  const inItems = tags.filter(({ reading }) => reading === 'item' || reading === 'index' || reading === 'beside');
  const lists = new Set(inItems.map(({ within }) => within));
  const shown = new Set(tags.filter(({ reading }) => reading !== 'section').map(({ key }) => key));

  return ({ line, cells }) => {
    const cellOf = (key: string): string => cells.get(key) ?? '';
    const refuse = (key: string, message: string): Fault =>
      new Fault(line, `the column ${quote(columns.get(key) ?? key)} ${message}`);

    const truthOf = (key: string): boolean => {
      if (YES.test(cellOf(key)) || NO.test(cellOf(key))) return YES.test(cellOf(key));
      throw refuse(key, `has ${quote(cellOf(key))}; give yes or no`);
    };
    const viewsOf = (list: string): Record<string, string>[] => {
      const views = itemsOf(cellOf(list)).map((): Record<string, string> => ({}));
      for (const tag of inItems.filter(({ within }) => within === list)) {
        const items = itemsOf(cellOf(tag.key));
        if (items.length !== views.length)
          throw refuse(
            tag.key,
            `has ${counted(items.length, 'item')}, and ${quote(columns.get(list) ?? list)} has ${views.length}; give one for each`,
          );
        views.forEach((view, at) => (view[nameOf(tag)] = tag.reading === 'index' ? `${at + 1}` : (items[at] ?? '')));
      }
      return views;
    };
    const valueOf = ({ reading, key }: Tag): unknown => {
      const cell = cellOf(key);
      if (reading === 'owner' && !cell)
        throw refuse(key, 'is empty, and XUI-URI needs it to tell whose profile this is');
      if (reading === 'boolean') return cell && `${truthOf(key)}`;
      if (reading !== 'section') return cell;
      if (lists.has(key)) return viewsOf(key);
      // A column that is never shown is a switch, where "no" must not count as filled in.
      return cell !== '' && (shown.has(key) || truthOf(key));
    };

    // Sections multiply, so a short row can ask for more than the memory holds.
    let length = 0;
    const measured = (text: string): string => {
      if ((length += text.length) <= documentBytes) return text;
      throw new Fault(
        line,
        `a document has at most ${documentBytes} bytes (limits.documentBytes); shorten this row's lists`,
      );
    };
    writer.rawValue = ([, text = '']) => measured(text);
    const escape = (cell: string): string => measured(escapeAnywhere(cell));
    const context = new Mustache.Context(Object.fromEntries(distinct.map(([name, tag]) => [name, valueOf(tag)])));
    return writer.renderTokens(spans as string[][], context, undefined, undefined, { escape });
  };
}

// A semicolon within a URI begins a parameter (RFC 3261 §19.1.1), so there it separates only before the next URI.
function itemsOf(cell: string): string[] {
  const separator = /^(?:sips?|tel|https?):/i.test(cell) ? /[|\n]|[;, ](?=(?:sips?|tel|https?):)/i : /[|\n;]/;
  return cell
    .split(separator)
    .map((item) => item.trim().replace(/\s*[;,]$/, ''))
    .filter(Boolean);
}
