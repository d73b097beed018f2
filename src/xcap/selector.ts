import { attributeValue, isAttValue } from '../xml/escape.js';
import type { ExpandedName } from '../xml/tree.js';
import { quote, Refusal } from './refusal.js';
import { percentDecode } from './uri.js';
import { parseBindings } from './xpointer.js';

export interface Step {
  /** As it was written, decoded. */
  readonly text: string;
  /** Absent for `*`. */
  readonly name: ExpandedName | undefined;
  readonly position: number | undefined;
  readonly test: (ExpandedName & { readonly value: string }) | undefined;
}

export type Terminal =
  | { readonly kind: 'element' }
  | { readonly kind: 'attribute'; readonly name: ExpandedName; readonly prefix: string }
  | { readonly kind: 'namespaces' };

export interface NodeSelector {
  readonly steps: readonly Step[];
  readonly terminal: Terminal;
  /** Decoded. */
  readonly query: string;
  /** Two selectors with the same identity select the same. */
  readonly identity: string;
}

// XML 1.0 §2.3, less the colon.
const NAME_START =
  'A-Z_a-z\\u00C0-\\u00D6\\u00D8-\\u00F6\\u00F8-\\u02FF\\u0370-\\u037D\\u037F-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uD7FF\\uF900-\\uFDCF\\uFDF0-\\uFFFD\\u{10000}-\\u{EFFFF}';
const NCNAME = `[${NAME_START}][\\u0300-\\u036F${NAME_START}\\d.\\u00B7\\u203F\\u2040-]*`;
const QNAME = `${NCNAME}(?::${NCNAME})?`;
const STEP = new RegExp(`(\\*|${QNAME})(?:\\[(\\d+)\\])?(?:\\[@(${QNAME})=("[^"]*"|'[^']*')\\])?(?=/|$)`, 'uy');
const ATTRIBUTE = new RegExp(`^@(${QNAME})$`, 'u');

/** RFC 4825 §6.3. `selector` is decoded and `encodedQuery` is not, as `parseXcapUri` gives them. */
export function parseNodeSelector(selector: string, encodedQuery: string, defaultNamespace: string): NodeSelector {
  const query = percentDecode(encodedQuery);
  const expand = expander(query);
  const identity = `${defaultNamespace} ${encodedQuery} ${selector}`;
  const steps: Step[] = [];
  for (let at = 0; ; at++) {
    STEP.lastIndex = at;
    const [text, name = '', position, attribute, value] = STEP.exec(selector) ?? [];
    if (text === undefined || (value !== undefined && !isAttValue(value))) {
      return { steps, terminal: parseTerminal(selector.slice(at), steps, expand), query, identity };
    }
    steps.push({
      text,
      name: name === '*' ? undefined : expand(name, defaultNamespace),
      position: position === undefined ? undefined : Number(position),
      test: attribute && value ? { value: attributeValue(value.slice(1, -1)), ...expand(attribute, '') } : undefined,
    });
    at += text.length;
    if (at === selector.length) return { steps, terminal: { kind: 'element' }, query, identity };
  }
}

type Expand = (qualifiedName: string, unprefixedNamespace: string) => ExpandedName;

function expander(query: string): Expand {
  let bindings: Map<string, string> | undefined;
  return (name, unprefixedNamespace) => {
    const colon = name.indexOf(':');
    if (colon < 0) return { namespace: unprefixedNamespace, local: name };
    const prefix = name.slice(0, colon);
    const namespace = (bindings ??= parseBindings(query)).get(prefix);
    if (namespace !== undefined) return { namespace, local: name.slice(colon + 1) };
    throw new Refusal(
      'malformed',
      `The prefix ${quote(prefix)} is not bound. Add ?xmlns(${prefix}=NAMESPACE) to the URI.`,
    );
  };
}

function parseTerminal(text: string, steps: readonly Step[], expand: Expand): Terminal {
  const attribute = ATTRIBUTE.exec(text)?.[1];
  if (steps.length > 0 && text === 'namespace::*') return { kind: 'namespaces' };
  if (steps.length > 0 && attribute) {
    return { kind: 'attribute', name: expand(attribute, ''), prefix: attribute.split(':', 1)[0] ?? '' };
  }
  // RFC 4825 §8: anything else is an extension selector, and one that is not understood gives 404.
  throw new Refusal(
    'not-found',
    `The node selector is not understood from ${quote(text)} on. Steps are name, name[1], name[@a="v"] or name[1][@a="v"], and the last may be @name or namespace::*.`,
  );
}
