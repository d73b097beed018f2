import type { XmlElement } from '../../xml/tree.js';
import type { Operation } from './operations.js';

const NODE = /<!--[^]*?-->|<\?[^]*?\?>|[^<]+/g;
const KINDS = ['text()', 'comment()', 'processing-instruction()'] as const;

type Kind = (typeof KINDS)[number];

/** The text, comments and processing instructions before an element, or before the end of their parent. */
export interface Gap {
  readonly markup: string;
  /** XPath's step to each of its nodes. */
  readonly steps: readonly string[];
}

/** One more than the element has children. Nothing if there is a CDATA section, which parsers count in different ways. */
export function gapsOf({ source, children, contentStart, contentEnd }: XmlElement): Gap[] | undefined {
  const counts = new Map<Kind, number>();
  const gaps: Gap[] = [];
  for (let at = 0; at <= children.length; at++) {
    const written = source.text.slice(children[at - 1]?.end ?? contentStart, children[at]?.start ?? contentEnd);
    if (written.includes('<![CDATA[')) return undefined;
    // XML 1.0 §2.11
    const markup = written.replace(/\r\n?/g, '\n');
    const steps = (markup.match(NODE) ?? []).map((node) => {
      const kind = KINDS[node.startsWith('<!') ? 1 : node.startsWith('<?') ? 2 : 0];
      const position = (counts.get(kind) ?? 0) + 1;
      counts.set(kind, position);
      return `${kind}[${position}]`;
    });
    gaps.push({ markup, steps });
  }
  return gaps;
}

export function isText({ markup }: Gap): boolean {
  return markup !== '' && !markup.includes('<');
}

export function isWhiteSpace({ markup }: Gap): boolean {
  return /^[ \t\n]+$/.test(markup);
}

/** Texts go first, because two of them would become one when the comment between them went (RFC 5261 §4.5.6). */
export function clear(parent: string, { steps }: Gap): Operation[] {
  return KINDS.flatMap((kind) => steps.filter((step) => step.startsWith(kind)).reverse()).map((step) => ({
    name: 'remove',
    attributes: { sel: `${parent}/${step}` },
  }));
}
