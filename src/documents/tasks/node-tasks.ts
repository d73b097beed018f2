// Work on the nodes of any document, from bytes to plain values, so that it can be done on any thread.
import { deleteNode, putNode, type NodePut } from '../../xcap/edit.js';
import { difference } from '../../xcap/patch/difference.js';
import { markupOfOperation } from '../../xcap/patch/operations.js';
import { bindingsText, mustSelect, select } from '../../xcap/select.js';
import type { NodeSelector } from '../../xcap/selector.js';
import { asBuffer } from '../../xml/encoding.js';
import { scanPart, type TreeLimits } from '../../xml/scanner.js';
import { bindingsOf, markupOf, sameName, type XmlElement } from '../../xml/tree.js';
import { scanStored } from '../trees.js';

export interface Selecting {
  readonly body: Uint8Array;
  readonly selector: NodeSelector;
}

/** Offsets into a document's bytes. */
export interface Place {
  readonly start: number;
  readonly end: number;
}

/** An attribute's value, or an element with the namespace bindings around it. */
export type Content =
  { readonly value: string } | { readonly markup: string; readonly bindings: ReadonlyMap<string, string> };

/** With the children of only those elements that a step before the last can choose. */
function treeFor(body: Uint8Array, { steps }: NodeSelector): XmlElement {
  return scanPart(asBuffer(body).toString(), (element, depth) => {
    const name = steps[depth]?.name;
    return depth < steps.length - 1 && (!name || sameName(element, name));
  });
}

export const nodeTasks = {
  /** Namespace bindings stand in no one place, and come as text. Throws `not-found`. */
  locate({ body, selector }: Selecting): Place | string {
    const { element, attribute } = mustSelect(treeFor(body, selector), selector);
    if (selector.terminal.kind === 'namespaces') return bindingsText(element);
    const inBytes = (offset: number): number => Buffer.byteLength(element.source.text.slice(0, offset));
    return { start: inBytes(attribute?.valueStart ?? element.start), end: inBytes((attribute ?? element).end) };
  },

  content({ body, selector }: Selecting): Content | undefined {
    const { element, attribute } = select(treeFor(body, selector), selector) ?? {};
    if (attribute) return { value: attribute.value };
    return element && { markup: markupOf(element), bindings: element.parent ? bindingsOf(element.parent) : new Map() };
  },

  put({ body, put, limits }: { body: Uint8Array; put: NodePut; limits: TreeLimits }): {
    body: Uint8Array;
    created: boolean;
  } {
    const { text, created } = putNode(treeFor(body, put.selector), { ...put, body: asBuffer(put.body) }, limits);
    return { body: Buffer.from(text), created };
  },

  delete: ({ body, selector }: Selecting): Uint8Array => Buffer.from(deleteNode(treeFor(body, selector), selector)),

  /** The operations of RFC 5261, as markup in `namespace`; absent where there are none that make `after`. */
  patch: ({
    before,
    after,
    namespace,
  }: {
    before: Uint8Array;
    after: Uint8Array;
    namespace: string;
  }): string | undefined =>
    difference(scanStored(before), scanStored(after))
      ?.map((operation) => markupOfOperation(operation, namespace))
      .join(''),
};
