const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&apos;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

// XML 1.0 §2.2: no escape can carry these.
const NOT_A_CHARACTER = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;
const REFERENCE = /&(?:(amp|lt|gt|quot|apos)|#(\d+)|#x([\da-fA-F]+));/g;

export function isXmlText(text: string): boolean {
  return text.search(NOT_A_CHARACTER) < 0;
}

function escapeWith(special: RegExp, text: string): string {
  return text.replace(NOT_A_CHARACTER, '\uFFFD').replace(special, (character) => ESCAPES[character] ?? character);
}

export function escapeText(text: string): string {
  return escapeWith(/[&<>\r]/g, text);
}

/** For a value between double quotes. */
export function escapeAttribute(text: string): string {
  return escapeWith(/[&<>"\t\n\r]/g, text);
}

/** For a place that may be content or an attribute value in either kind of quotes. */
export function escapeAnywhere(text: string): string {
  return escapeWith(/[&<>"'\t\n\r]/g, text);
}

/** A comment has no escapes, so the one sequence that would end it is pulled apart. */
export function comment(text: string): string {
  return `<!-- ${text.replace(NOT_A_CHARACTER, '\uFFFD').replace(/-(?=-)/g, '- ')} -->`;
}

export function resolveReferences(source: string): string {
  if (!source.includes('&')) return source;
  return source.replace(REFERENCE, (_, entity?: string, decimal?: string, hexadecimal?: string) => {
    if (entity) return ENTITIES[entity] ?? '';
    const code = decimal ? Number(decimal) : parseInt(hexadecimal ?? '', 16);
    return code <= 0x10ffff ? String.fromCodePoint(code) : '\0';
  });
}

/** XML 1.0 §3.3.3: what the text between an attribute's quotes means. */
export function attributeValue(source: string): string {
  return /[&\t\n\r]/.test(source) ? resolveReferences(source.replace(/\r\n|[\t\n\r]/g, ' ')) : source;
}

/** XML 1.0 §2.3, the AttValue production, quotes included. */
export function isAttValue(source: string): boolean {
  return (
    /^(?:"[^<"]*"|'[^<']*')$/.test(source) &&
    !source.replace(REFERENCE, '_').includes('&') &&
    isXmlText(resolveReferences(source))
  );
}
