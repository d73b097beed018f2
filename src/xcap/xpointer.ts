import { XML_NAMESPACE } from '../xml/tree.js';
import { quote, Refusal } from './refusal.js';

const SCHEME = /\s*([^\s()^]+)\(/y;
const BINDING = /^([^\s=:]+)\s*=\s*([^]+)$/;

/** RFC 4825 §6.4: the prefixes that a decoded query binds. Parts of other XPointer schemes are ignored. */
export function parseBindings(query: string): Map<string, string> {
  const malformed = (): Refusal =>
    new Refusal('malformed', `The query ${quote(query)} is not a series of xmlns(prefix=namespace) parts.`);
  const bindings = new Map<string, string>();
  for (let at = 0, end = query.trimEnd().length; at < end;) {
    SCHEME.lastIndex = at;
    const scheme = SCHEME.exec(query)?.[1];
    const part = scheme === undefined ? undefined : schemeData(query, SCHEME.lastIndex);
    if (!part) throw malformed();
    at = part.end;
    if (scheme !== 'xmlns') continue;
    const [, prefix, namespace] = BINDING.exec(part.data) ?? [];
    if (!prefix || !namespace) throw malformed();
    if (prefix !== 'xmlns') bindings.set(prefix, namespace);
  }
  return bindings.set('xml', XML_NAMESPACE);
}

// XPointer Framework §3.1: parentheses balance, and "^" escapes a parenthesis or itself.
function schemeData(query: string, start: number): { data: string; end: number } | undefined {
  let data = '';
  for (let at = start, depth = 1; at < query.length; at++) {
    const character = query.charAt(at);
    if (character === '(') depth++;
    if (character === ')' && --depth === 0) return { data, end: at + 1 };
    if (character === '^' && !/[()^]/.test(query.charAt(++at))) return undefined;
    data += query.charAt(at);
  }
  return undefined;
}
