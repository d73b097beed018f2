import type { GroupFact } from '../editions/edition.js';
import { BOOLEAN, type NodeValue, type ValueType } from './values.js';

export const IDENTIFIER = 'urn:oma:mo:ext-3gpp-MCPTT-user-profile:1.0';

/** The standard's name for a node that is named when it is made, such as an item of a list. */
export const ITEM = '<x>';

export interface Particulars {
  readonly required?: boolean;
  /** Where it differs from what `occurrenceOf` assumes. */
  readonly occurrence?: 'ZeroOrOne' | 'OneOrMore';
  /**
   * Its place in a Rel-16 profile, from the place of the nearest node above that has one. A path may begin with `/`
   * and have `..` for a step, and may end in `@attribute`.
   */
  readonly at?: string;
  /** Where export looks as well: other editions' places, and values that are inherited. */
  readonly orAt?: readonly string[];
  /** For an item that belongs to the group in the same position: which fact it is. Its edition says where that stands. */
  readonly inGroup?: GroupFact;
  /** The node stands only for an element at `at`, even if permissions have their place below it. */
  readonly onlyIfStated?: boolean;
  /** The leaf below it or, for a leaf, beside it, without which a profile cannot hold this node. */
  readonly needs?: string;
  /** Where items are of two kinds: the element that can hold this leaf. */
  readonly holder?: string;
  /** What import writes where the node is absent and a profile cannot do without it. */
  readonly filler?: string;
  /** The siblings that cannot stand beside it. */
  readonly excludes?: readonly string[];
}

/** A row of the table: one node of TS 24.483 §5.2. */
export interface NodeRule extends Particulars {
  readonly name: string;
  /** What follows "5.2." in its clause number; empty where that is not known. */
  readonly clause: string;
  /** Only for a leaf. */
  readonly type?: ValueType;
  /** For a leaf that holds a permission: its place among a rule's actions. */
  readonly action?: string;
  /** The standard's text at hand does not give its path. */
  readonly inferred?: boolean;
  readonly children: readonly NodeRule[];
}

/** A node of one management object. */
export interface ObjectNode {
  readonly rule: NodeRule;
  readonly name: string;
  readonly path: string;
  /** Only where it was read from a file. */
  readonly line?: number;
  readonly value?: NodeValue;
  readonly children: readonly ObjectNode[];
}

export function interior(name: string, clause: string, particulars: Particulars, children: NodeRule[]): NodeRule {
  return { name, clause, ...particulars, children };
}

export function leaf(name: string, clause: string, type: ValueType, particulars: Particulars = {}): NodeRule {
  return { name, clause, type, ...particulars, children: [] };
}

export function permission(name: string, clause: string, action: string, particulars: Particulars = {}): NodeRule {
  return { ...leaf(name, clause, BOOLEAN, particulars), action };
}

export function inferred(rule: NodeRule): NodeRule {
  return { ...rule, inferred: true, children: rule.children.map(inferred) };
}

export function formatOf({ type }: NodeRule): string {
  return type?.format ?? 'node';
}

export function occurrenceOf({ name, occurrence, required, inferred }: NodeRule): string {
  const mayBeAbsent = inferred && !required;
  if (name === ITEM) return occurrence ?? (mayBeAbsent ? 'ZeroOrMore' : 'OneOrMore');
  return occurrence ?? (mayBeAbsent ? 'ZeroOrOne' : 'One');
}

export function permissionOf({ action }: NodeRule): string | undefined {
  return action?.split('/').at(-1);
}

/** `node` and all below it, in order. */
export function nodesOf<Node extends { readonly children: readonly Node[] }>(node: Node, found: Node[] = []): Node[] {
  found.push(node);
  for (const child of node.children) nodesOf(child, found);
  return found;
}
