import { quote } from '../../../xcap/refusal.js';
import { lineOf, type XmlElement } from '../../../xml/tree.js';
import { TITLES } from '../../services.js';
import { SERVER_HOLDERS } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { ITEM, nodesOf, permissionOf, type NodeRule, type ObjectNode } from './node.js';
import { refusal, type Note } from './notes.js';
import { Reading } from './reading.js';
import { GROUPS } from './table/networks.js';
import { TABLE } from './table/table.js';
import type { NodeValue, ValueType } from './values.js';
import { tndsOf } from './write-tree.js';

export interface ManagementObject {
  readonly tnds: string;
  /** The value of each leaf, by its path. */
  readonly nodes: Readonly<Record<string, NodeValue>>;
  /** What the profile has and the object lacks, and the required nodes for which the profile has nothing. */
  readonly notes: readonly Note[];
}

const ROOT_NAME = 'MCPTTUserProfile';

/** An MCPTT profile as its management object, with the permissions in effect at `time`. */
export function exportProfile(profile: Profile, time: number): ManagementObject {
  const { root, edition } = profile;
  if (edition.service !== 'mcptt') {
    const message = `this is an ${TITLES[edition.service]} profile, and the management object is that of MCPTT`;
    throw refusal({ path: root.name, line: lineOf(root), message });
  }
  const reading = new Reading(profile, time);
  const unfit: Note[] = [];
  const object = build({ reading, unfit }, TABLE, ROOT_NAME, '.', root);
  const nodes = nodesOf(object);
  return {
    tnds: tndsOf(object),
    nodes: Object.fromEntries(nodes.flatMap(({ path, value }) => (value === undefined ? [] : [[path, value]]))),
    notes: [...reading.rest(), ...unfit, ...nodes.flatMap(missingBelow)],
  };
}

interface Export {
  readonly reading: Reading;
  /** Values that their node cannot hold. */
  readonly unfit: Note[];
}

// A node is built even where the profile has no element for it, because permissions may stand below it.
function build(work: Export, rule: NodeRule, name: string, parent: string, place?: XmlElement): ObjectNode {
  const path = `${parent}/${name}`;
  if (rule.type) return { rule, name, path, value: valueOf(work, rule, rule.type, path, place), children: [] };
  if (place) work.reading.take(place);
  const children = rule.children.flatMap((child) => {
    if (child.name === ITEM) {
      const items = itemsOf(work.reading, child, place);
      return items.map((item, index) => build(work, child, String(index + 1), path, item));
    }
    const [own] = child.type || !child.at ? [place] : placesOf(work.reading, child, place);
    if (child.onlyIfStated && !own) {
      const reason = `left out: its node stands below ${child.name}, and the profile has no <${child.at ?? ''}>`;
      for (const below of nodesOf(child)) work.reading.forgo(permissionOf(below), reason);
      return [];
    }
    const node = build(work, child, child.name, path, own);
    return hasContent(node) || (child.required && !child.type) ? node : [];
  });
  return { rule, name, path, children };
}

function hasContent({ rule, value, children }: ObjectNode): boolean {
  return value !== undefined || rule.name === ITEM || children.some(hasContent);
}

function pathsOf({ at, orAt = [] }: NodeRule): string[] {
  return at === undefined ? [] : [at, ...orAt];
}

function placesOf(reading: Reading, rule: NodeRule, from: XmlElement | undefined): XmlElement[] {
  return pathsOf(rule).flatMap((path) => reading.find(from, path));
}

function itemsOf(reading: Reading, rule: NodeRule, from: XmlElement | undefined): (XmlElement | undefined)[] {
  const { inGroup } = rule;
  const inOrder = (items: readonly XmlElement[]): XmlElement[] => items.toSorted((a, b) => a.start - b.start);
  if (inGroup === undefined) return inOrder(placesOf(reading, rule, from));
  const { parallel, within } = reading.profile.edition.groups;
  const list = parallel[inGroup];
  if (list) return inOrder(SERVER_HOLDERS.flatMap((holder) => reading.find(from, `${holder}/${list}`)));
  // A group that has no such element keeps its position, so that the next one's is not taken for its own.
  const places = within[inGroup] ?? [];
  const ofGroups = reading.find(from, GROUPS).map((group) => places.flatMap((path) => reading.find(group, path))[0]);
  return ofGroups.some(Boolean) ? ofGroups : [];
}

function valueOf(
  work: Export,
  rule: NodeRule,
  type: ValueType,
  node: string,
  from?: XmlElement,
): NodeValue | undefined {
  const permission = permissionOf(rule);
  if (permission) return work.reading.permission(permission);
  for (const path of rule.name === ITEM ? ['.'] : pathsOf(rule)) {
    const taken = work.reading.text(from, path);
    if (!taken) continue;
    const value = type.fromProfile(taken.text);
    if (value !== undefined) return value;
    const message = `left out: ${quote(taken.text)} does not fit ${node}, which takes ${type.expected}`;
    work.unfit.push({ path: taken.path, line: taken.line, message });
    return undefined;
  }
  return type.absent;
}

function missingBelow({ rule, path, children }: ObjectNode): Note[] {
  return rule.children
    .filter((child) => child.required && !children.some((node) => node.rule === child))
    .map((child) => ({
      path: `${path}/${child.name}`,
      message: `left out though required: the profile gives no ${permissionOf(child) ?? child.at?.replace(/^\//, '') ?? 'value'}, and the standard no default`,
    }));
}
