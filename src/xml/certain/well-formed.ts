import { XML_NAMESPACE, type XmlElement } from '../tree.js';

// XML 1.0 as programs commonly write it: ASCII names, the five predefined entities, and comments.
const SPACE = '[ \\t\\r\\n]';
const FORBIDDEN = '\\0-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff';
const NAME = '[A-Za-z_][\\w.-]{0,200}(?::[A-Za-z_][\\w.-]{0,200})?';
const ENTITY = '&(?:amp|lt|gt|quot|apos);';
const quoted = (quote: string): string =>
  `${quote}[^${quote}<&${FORBIDDEN}]*(?:${ENTITY}[^${quote}<&${FORBIDDEN}]*){0,99}${quote}`;
const ATTRIBUTE = `${SPACE}+${NAME}=(?:${quoted('"')}|${quoted("'")})`;
const COMMENT = `<!--[^-${FORBIDDEN}]*(?:-[^-${FORBIDDEN}]+){0,999}-->`;
const TEXT = `[^<&\\]${FORBIDDEN}]*`;
const MARKUP = `</${NAME}>|<${NAME}(?:${ATTRIBUTE}){0,20}${SPACE}*/?>|${ENTITY}|${COMMENT}|\\](?!\\]>)`;
const MISC = `${SPACE}*(?:${COMMENT}${SPACE}*){0,99}`;
const DECLARATION = `<\\?xml version=(["'])1\\.0\\1(?: encoding=\\1(?:UTF|utf)-8\\1)?(?: standalone=\\1(?:yes|no)\\1)? ?\\?>`;

const PROLOG = new RegExp(`^(?:${DECLARATION})?${MISC}$`);
const EPILOG = new RegExp(`^${MISC}$`);
// In steps, because each repetition takes room on the stack of the regular expression.
const CONTENT = new RegExp(`(?:(?:${MARKUP})${TEXT}){1,500}`, 'y');
const NAMESPACE =
  /^(?:urn:[\w:.+-]+|https?:\/\/(?!www\.w3\.org\/(?:XML\/1998|2000\/xmlns))[a-z][a-z\d.-]*(?:\/[\w./-]*)?)$/;
const DEPTH = 200;

/** True only for what libxml2 would take as well-formed. The scanner has matched the tags and the prefixes. */
export function isCertainlyWellFormed(root: XmlElement): boolean {
  const { text } = root.source;
  if (!PROLOG.test(text.slice(0, root.start)) || !EPILOG.test(text.slice(root.end))) return false;
  for (CONTENT.lastIndex = root.start; CONTENT.lastIndex < root.end;) if (!CONTENT.test(text)) return false;
  return hasSoundAttributes(root, 0);
}

function hasSoundAttributes(element: XmlElement, depth: number): boolean {
  const { attributes, scope, parent } = element;
  if (depth > DEPTH || (scope.outer && scope !== parent?.scope && !hasSoundDeclarations(element))) return false;
  for (const attribute of attributes) {
    const { namespace, local } = attribute;
    if (namespace === XML_NAMESPACE && local !== 'lang') return false;
    if (attributes.length > 1 && attributes.some((other) => other !== attribute && other.local === local)) return false;
  }
  for (const child of element.children) if (!hasSoundAttributes(child, depth + 1)) return false;
  return element.namespace !== XML_NAMESPACE;
}

function hasSoundDeclarations({ source, start, attributesEnd, scope: { declared } }: XmlElement): boolean {
  // The scanner keeps only the last of two declarations of one prefix.
  if (source.text.slice(start, attributesEnd).split('xmlns').length !== declared.size + 1) return false;
  for (const [prefix, namespace] of declared) if (prefix.startsWith('xml') || !NAMESPACE.test(namespace)) return false;
  return true;
}
