import { XML_NAMESPACE, type XmlElement } from '../tree.js';

// XML 1.0 as programs commonly write it: ASCII names, the five predefined entities, and comments.
const SPACE = '[ \\t\\r\\n]';
const UNUSUAL_REFERENCE = /&(?!(?:amp|lt|gt|quot|apos);)/y;
const MISC = `${SPACE}*(?:<!--[^-]*(?:-[^-]+){0,999}-->${SPACE}*){0,99}`;
const DECLARATION = `<\\?xml version=(["'])1\\.0\\1(?: encoding=\\1(?:UTF|utf)-8\\1)?(?: standalone=\\1(?:yes|no)\\1)? ?\\?>`;

const PROLOG = new RegExp(`^(?:${DECLARATION})?${MISC}$`);
const EPILOG = new RegExp(`^${MISC}$`);
const NAMESPACE =
  /^(?:urn:[\w:.+-]+|https?:\/\/(?!www\.w3\.org\/(?:XML\/1998|2000\/xmlns))[a-z][a-z\d.-]*(?:\/[\w./-]*)?)$/;
const DEPTH = 200;
// Each is compared with all the others.
const MOST_ATTRIBUTES = 20;

/** True only for what libxml2 would take as well-formed. The scanner has matched the tags and the prefixes. */
export function isCertainlyWellFormed(root: XmlElement): boolean {
  const { text, isPlain } = root.source;
  if (!isPlain || text.includes(']]>')) return false;
  for (let at = 0; (at = text.indexOf('&', at)) >= 0; at++) {
    UNUSUAL_REFERENCE.lastIndex = at;
    if (UNUSUAL_REFERENCE.test(text)) return false;
  }
  return PROLOG.test(text.slice(0, root.start)) && EPILOG.test(text.slice(root.end)) && hasSoundAttributes(root, 0);
}

function hasSoundAttributes(element: XmlElement, depth: number): boolean {
  const { attributes, scope, parent } = element;
  if (depth > DEPTH || (scope.outer && scope !== parent?.scope && !hasSoundDeclarations(element))) return false;
  if (attributes.length > MOST_ATTRIBUTES) return false;
  for (const attribute of attributes) {
    const { namespace, local } = attribute;
    if (namespace === XML_NAMESPACE && local !== 'lang') return false;
    if (attributes.length > 1 && attributes.some((other) => other !== attribute && other.local === local)) return false;
  }
  for (const child of element.children) if (!hasSoundAttributes(child, depth + 1)) return false;
  return element.namespace !== XML_NAMESPACE;
}

function hasSoundDeclarations({ scope: { declared } }: XmlElement): boolean {
  for (const [prefix, namespace] of declared) if (prefix.startsWith('xml') || !NAMESPACE.test(namespace)) return false;
  return true;
}
