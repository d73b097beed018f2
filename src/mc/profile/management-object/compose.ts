import { posix } from 'node:path';
import { quote } from '../../../xcap/refusal.js';
import { aligned } from './align.js';
import { ITEM, nodesOf, type NodeRule, type ObjectNode } from './node.js';
import type { Note } from './notes.js';
import { append, put, reach, type Outline } from './outline.js';
import { GROUPS } from './table/networks.js';
import type { ValueType } from './values.js';

export interface Composition {
  readonly notes: Note[];
  /** Where the permissions go. */
  readonly actions: Outline;
  /** The groups of the network that is being written. */
  readonly groups: readonly ObjectNode[];
}

/** Writes what stands below `node` into `element`, in the order of the table. */
export function compose(work: Composition, node: ObjectNode, element: Outline): void {
  const groups = node.children.find(({ rule }) => rule.children[0]?.at === GROUPS)?.children ?? work.groups;
  const inner = { ...work, groups };
  for (const rule of node.rule.children) {
    if (rule.name === ITEM) {
      composeList(inner, rule, node, element);
      continue;
    }
    const child = node.children.find((candidate) => candidate.rule === rule) ?? absent(rule, rule.name, node);
    if (rule.type) composeLeaf(inner, child, rule.type, element);
    else if (rule.filler === undefined && !isPlaced(child)) composeUnplaced(inner, child);
    else compose(inner, child, reach(element, rule.at ?? '.', child));
  }
}

function absent(rule: NodeRule, name: string, { path, line }: ObjectNode): ObjectNode {
  return { rule, name, path: `${path}/${name}`, line, children: [] };
}

/** Whether a node needs an element of its own, which permissions do not. */
function isPlaced({ rule, value, children }: ObjectNode): boolean {
  return rule.type ? value !== undefined && rule.at !== undefined : rule.name === ITEM || children.some(isPlaced);
}

function composeUnplaced(work: Composition, node: ObjectNode): void {
  for (const { rule, path, line, value } of nodesOf(node)) {
    if (value === undefined) continue;
    if (rule.action) put(work.actions, rule.action, String(value), node);
    else work.notes.push({ path, line, message: 'left out: a profile has no place for it' });
  }
}

function composeLeaf(work: Composition, node: ObjectNode, type: ValueType, element: Outline): void {
  const { rule, path, line, value } = node;
  const { at, filler, holder = element.name } = rule;
  if (at === undefined || holder !== element.name) {
    composeUnplaced(work, node);
    return;
  }
  const text = value === undefined ? filler : type.toProfile(value);
  if (text === undefined) return;
  put(element, at, text, node);
  if (value === undefined) {
    work.notes.push({ path, line, message: `absent, and a profile needs a value here, so it has ${quote(text)}` });
  }
}

function composeList(work: Composition, rule: NodeRule, list: ObjectNode, element: Outline): void {
  const { dir, base } = posix.parse(rule.at ?? '');
  const parent = reach(element, dir, list);
  const given = list.children.filter((child) => child.rule === rule);
  if (base === '.') {
    for (const item of given) compose(work, item, parent);
    return;
  }
  (rule.inGroup ? parallel(work, rule, list) : given).forEach((item, index) => {
    const name = kindOf(item, base);
    if (!name) composeUnplaced(work, item);
    else if (rule.type) append(parent, name, item, index + 1).text = rule.type.toProfile(item.value ?? '');
    else compose(work, item, append(parent, name, item, index + 1));
  });
}

/** The element for an item. In a list with two kinds of them, the first leaf that only one kind holds decides. */
function kindOf(item: ObjectNode, usual: string): string | undefined {
  const telling = nodesOf(item.rule).filter(({ holder }) => holder);
  if (telling.length === 0) return usual;
  const present = new Set(nodesOf(item).map(({ rule }) => rule));
  return telling.find((rule) => present.has(rule))?.holder;
}

function parallel(work: Composition, rule: NodeRule, list: ObjectNode): ObjectNode[] {
  const ordered = aligned(list.children, work.groups);
  if (ordered.some((item, index) => item !== list.children[index])) {
    work.notes.push({ path: list.path, line: list.line, message: 'its items were matched to the groups by name' });
  }
  const items = ordered.map((item, index) => item ?? absent(rule, work.groups[index]?.name ?? '', list));
  const canBeEmpty = nodesOf(rule).some(({ filler }) => filler !== undefined);
  const gap = canBeEmpty ? -1 : items.findIndex(({ children }) => children.length === 0);
  if (gap < 0) return items;
  for (const { path, line } of items.slice(gap).filter(({ children }) => children.length > 0)) {
    work.notes.push({ path, line, message: 'left out: a profile matches these by position, and one before is absent' });
  }
  return items.slice(0, gap);
}
