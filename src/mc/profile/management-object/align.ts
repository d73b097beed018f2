import type { ObjectNode } from './node.js';

/**
 * The items of a parallel list in the order of their groups, with a gap for a group that has none. A device's tree
 * has no order, so items that are named like the groups go by name; any others go by position.
 */
export function aligned(items: readonly ObjectNode[], groups: readonly ObjectNode[]): (ObjectNode | undefined)[] {
  const byName = new Map(items.map((item) => [item.name, item]));
  const ofGroups = groups.map(({ name }) => byName.get(name));
  const matched = new Set(ofGroups.filter(Boolean));
  if (matched.size < Math.min(items.length, groups.length)) return [...items];
  const ordered = [...ofGroups, ...items.filter((item) => !matched.has(item))];
  return ordered.slice(0, ordered.findLastIndex(Boolean) + 1);
}
