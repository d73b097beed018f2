// Work on the nodes of any document, from bytes to plain values, so that it can be done on any thread.
import { deleteNode, putNode, type NodePut } from '../../xcap/edit.js';
import { difference } from '../../xcap/patch/difference.js';
import { markupOfOperation } from '../../xcap/patch/operations.js';
import { bindingsText, mustSelect, select } from '../../xcap/select.js';
import type { NodeSelector } from '../../xcap/selector.js';
import { asBuffer } from '../../xml/encoding.js';
import type { TreeLimits } from '../../xml/scanner.js';
import { bindingsOf, markupOf } from '../../xml/tree.js';
import { scanStored } from '../trees.js';

interface Selecting {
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

export const nodeTasks = {
  /** Namespace bindings stand in no one place, and come as text. Throws `not-found`. */
  locate({ body, selector }: Selecting): Place | string {
    const { element, attribute } = mustSelect(scanStored(body), selector);
    if (selector.terminal.kind === 'namespaces') return bindingsText(element);
    const inBytes = (offset: number): number => Buffer.byteLength(element.source.text.slice(0, offset));
    return { start: inBytes(attribute?.valueStart ?? element.start), end: inBytes((attribute ?? element).end) };
  },

  content({ body, selector }: Selecting): Content | undefined {
    const { element, attribute } = select(scanStored(body), selector) ?? {};
    if (attribute) return { value: attribute.value };
    return element && { markup: markupOf(element), bindings: element.parent ? bindingsOf(element.parent) : new Map() };
  },

  put({ body, put, limits }: { body: Uint8Array; put: NodePut; limits: TreeLimits }): {
    body: Uint8Array;
    created: boolean;
  } {
    const { text, created } = putNode(scanStored(body), { ...put, body: asBuffer(put.body) }, limits);
    return { body: Buffer.from(text), created };
  },

  delete: ({ body, selector }: Selecting): Uint8Array => Buffer.from(deleteNode(scanStored(body), selector)),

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
