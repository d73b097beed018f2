import { quote } from '../../../xcap/refusal.js';
import { formatOf, IDENTIFIER, ITEM, type NodeRule, type ObjectNode } from './node.js';
import { refusal, refuseAny, type Note } from './notes.js';
import type { DeviceNode } from './read-tnds.js';
import { COMMON } from './table/common.js';
import { TABLE } from './table/table.js';

/** The management object within a device's tree, and the nodes that are not of it. Throws for bad values. */
export function recognize(tree: DeviceNode): { object: ObjectNode; notes: Note[] } {
  const root = rootIn(tree);
  const notes = outside(tree, root);
  const problems: Note[] = [];

  const match = (node: DeviceNode, rule: NodeRule): ObjectNode => {
    const { name, path, line, stated } = node;
    const value = rule.type?.fromNode(stated?.value ?? '');
    const message = faultOf(node, rule, value !== undefined);
    if (message) problems.push({ path, line, message });
    const children = [...node.children.values()].flatMap((child) => {
      const childRule = ruleFor(child, rule);
      if (!childRule) {
        notes.push({ path: child.path, line: child.line, message: 'left out: this node is not known' });
        return [];
      }
      const rival = childRule.excludes?.find((other) => node.children.has(other));
      if (rival) problems.push({ path, line, message: `${child.name} and ${rival} cannot stand together; keep one` });
      return match(child, childRule);
    });
    return { rule, name, path, line, value, children };
  };
  const object = match(root, TABLE);
  refuseAny(problems);
  return { object, notes };
}

function descendantsOf({ children }: DeviceNode): DeviceNode[] {
  return [...children.values()].flatMap((child) => [child, ...descendantsOf(child)]);
}

// Not every tool writes the identifier, so the shape of the tree counts as well.
function rootIn(tree: DeviceNode): DeviceNode {
  const nodes = descendantsOf(tree);
  const hasShape = ({ stated, children }: DeviceNode): boolean =>
    !stated?.identifier && [...children.values()].some((profile) => profile.children.has(COMMON.name));
  const root = nodes.find(({ stated }) => stated?.identifier === IDENTIFIER) ?? nodes.find(hasShape);
  if (root) return root;
  const { path, line, stated } = nodes.find((node) => node.stated?.identifier) ?? tree;
  const found = stated?.identifier ? `this object is ${quote(stated.identifier)}` : 'no node has a <DDFName>';
  throw refusal({ path, line, message: `${found}; an MCPTT user profile is ${IDENTIFIER}` });
}

function outside(node: DeviceNode, root: DeviceNode): Note[] {
  if (node === root) return [];
  if (root.path.startsWith(`${node.path}/`)) return [...node.children.values()].flatMap((next) => outside(next, root));
  return [{ path: node.path, line: node.line, message: `left out: it is outside ${root.path}` }];
}

function ruleFor(node: DeviceNode, { children }: NodeRule): NodeRule | undefined {
  return children.find(({ name }) => name === node.name) ?? children.find((rule) => isItem(node, rule));
}

// An item has any name, so its shape tells it from a vendor's node. OMA DM keeps the name Ext for those.
function isItem({ name, stated, children }: DeviceNode, rule: NodeRule): boolean {
  if (rule.name !== ITEM || name === 'Ext') return false;
  if (children.size > 0) return rule.children.some((known) => children.has(known.name));
  const isLeaf = stated?.format ? stated.format !== 'node' : Boolean(stated?.value?.trim());
  return !isLeaf || rule.type !== undefined;
}

function faultOf({ stated, children }: DeviceNode, rule: NodeRule, fits: boolean): string | undefined {
  const { format, value = '' } = stated ?? {};
  if (format && format !== formatOf(rule)) return `its format is ${quote(format)}, and has to be ${formatOf(rule)}`;
  if (!rule.type) return value.trim() ? `it has the value ${quote(value)}, but is an interior node` : undefined;
  if (children.size > 0) return `it has nodes below it, but is a leaf; give ${rule.type.expected}`;
  return fits ? undefined : `the value is ${quote(value)}; give ${rule.type.expected}`;
}
