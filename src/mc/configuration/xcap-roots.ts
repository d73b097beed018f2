import { escapeText } from '../../xml/escape.js';
import { elementsAt } from '../../xml/path.js';
import { tokenOf, type XmlElement } from '../../xml/tree.js';

export const INITIAL_AUID = 'org.3gpp.mcptt.ue-init-config';

/** Where an initial configuration sends a client for its groups, and for all other documents. */
export const XCAP_ROOTS = ['GMS-XCAP-root-URI', 'CMS-XCAP-root-URI'] as const;
export type RootName = (typeof XCAP_ROOTS)[number];

/** In a file, the value of a root that is to be that of the server which is given the file. */
export const OWN_ROOT = '{{xcapRoot}}';

function rootElement(initial: XmlElement, name: RootName): XmlElement | undefined {
  return elementsAt(initial, `on-network/${name}`)[0];
}

export function rootOf(initial: XmlElement, name: RootName): string | undefined {
  const element = rootElement(initial, name);
  return element && tokenOf(element);
}

/** With the trailing slash, because clients append a path as it is. */
export const asRootValue = (xcapRoot: string): string => `${xcapRoot}/`;

/** The text of an initial configuration in which these roots, which are not empty, lead to `xcapRoot`. */
export function withRoots(initial: XmlElement, names: readonly RootName[], xcapRoot: string): string {
  const value = escapeText(asRootValue(xcapRoot));
  return names
    .flatMap((name) => rootElement(initial, name) ?? [])
    .sort((a, b) => b.start - a.start)
    .reduce(
      (text, { contentStart, contentEnd }) => text.slice(0, contentStart) + value + text.slice(contentEnd),
      initial.source.text,
    );
}
