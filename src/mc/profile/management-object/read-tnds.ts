import { Conflict, formProblem } from '../../../xcap/conflict.js';
import { XmlError } from '../../../xml/error.js';
import { withDocument } from '../../../xml/read.js';
import { decodeFile } from '../../../xml/transcode.js';
import { childrenNamed, lineOf, textOf, tokenOf, type XmlElement } from '../../../xml/tree.js';
import { refusal, summed, type Note } from './notes.js';

/** A node of a device's tree, as a file gives it. */
export interface DeviceNode {
  readonly name: string;
  readonly path: string;
  readonly line: number;
  /** Absent where the file names the node only in another's `<Path>`. */
  stated?: Stated;
  readonly children: Map<string, DeviceNode>;
}

interface Stated {
  readonly format: string | undefined;
  readonly identifier: string | undefined;
  readonly value: string | undefined;
}

// TNDS takes about ten times the room of the profile, and with <Path> all its nodes can be siblings.
const MOST_BYTES = 32 << 20;
const LIMITS = { depth: 64, children: 200_000 };
const UNDERSTOOD = new Set(['Node', 'NodeName', 'Path', 'RTProperties', 'Value', 'Format', 'Type']);

/** The tree that a TNDS file describes, and the properties that a profile cannot hold. Throws `Conflict`. */
export function readTnds(file: Uint8Array | string): { tree: DeviceNode; notes: Note[] } {
  const root = parse(file);
  if (root.local !== 'MgmtTree') {
    throw refusal({ path: root.name, line: lineOf(root), message: 'this is not TNDS, whose root is <MgmtTree>' });
  }
  const tree: DeviceNode = { name: '.', path: '.', line: lineOf(root), children: new Map() };
  const unused = root.children.filter((child) => child.local !== 'VerDTD' && !isUnderstood(child));

  const add = (element: XmlElement, around: DeviceNode): void => {
    const parent = parentOf(element, around, tree);
    const name = tokenAt(element, 'NodeName') || `(${parent.children.size + 1})`;
    const node = childOf(parent, name, element);
    if (node.stated) {
      const message = `the node is repeated; it first stands on line ${node.line}`;
      throw refusal({ path: node.path, line: lineOf(element), message });
    }
    node.stated = statedIn(element, node);
    const parts = [...element.children, ...below(element, 'RTProperties').flatMap(({ children }) => children)];
    for (const part of parts) if (!isUnderstood(part)) unused.push(part);
    for (const child of below(element, 'Node')) add(child, node);
  };
  for (const element of below(root, 'Node')) add(element, tree);

  const message = 'left out: a profile has no place for this part of the file';
  return { tree, notes: summed(unused.map((part) => ({ path: `<${part.name}>`, line: lineOf(part), message }))) };
}

function parse(file: Uint8Array | string): XmlElement {
  try {
    if (file.length > MOST_BYTES) throw new XmlError('limit', `a TNDS file has at most ${MOST_BYTES} bytes`);
    return withDocument(Buffer.from(withoutDtdReference(decodeFile(file))), (root) => root, LIMITS);
  } catch (error) {
    throw error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  }
}

// DM tools name the DTD, which is never fetched. A DOCTYPE that declares anything itself stays, and is refused.
function withoutDtdReference(text: string): string {
  const end = Math.max(text.search(/<[^?!]/), 0);
  const reference = /<!DOCTYPE(?:[^"'<>[]|"[^"<]*"|'[^'<]*'){1,500}>/;
  return text.slice(0, end).replace(reference, (doctype) => doctype.replace(/[^\r\n]/g, '')) + text.slice(end);
}

function isUnderstood({ local, namespace, parent }: XmlElement): boolean {
  return UNDERSTOOD.has(local) && namespace === parent?.namespace;
}

function below(element: XmlElement, path: string): XmlElement[] {
  if (!path.includes('/')) return childrenNamed(element, path);
  return path.split('/').reduce((found, step) => found.flatMap((parent) => childrenNamed(parent, step)), [element]);
}

function tokenAt(element: XmlElement, path: string): string | undefined {
  return below(element, path).map(tokenOf)[0];
}

// <Path> is the address of a node's parent. Without one, or where it names that, the node around is the parent.
function parentOf(element: XmlElement, around: DeviceNode, tree: DeviceNode): DeviceNode {
  const path = tokenAt(element, 'Path') ?? '';
  const steps = path.split('/').filter((step) => step !== '' && step !== '.');
  if (steps.length === 0 || steps.at(-1) === around.name) return around;
  return steps.reduce((parent, step) => childOf(parent, step, element), /^\.?\//.test(path) ? tree : around);
}

function childOf(parent: DeviceNode, name: string, element: XmlElement): DeviceNode {
  const path = `${parent.path}/${name}`;
  const child = parent.children.get(name) ?? { name, path, line: lineOf(element), children: new Map() };
  if (path.split('/', LIMITS.depth + 1).length > LIMITS.depth) {
    throw refusal({ ...child, message: `a path has at most ${LIMITS.depth} steps` });
  }
  parent.children.set(name, child);
  return child;
}

function statedIn(element: XmlElement, { path }: DeviceNode): Stated {
  const refuse = (message: string): never => {
    throw refusal({ path, line: lineOf(element), message });
  };
  if (below(element, 'DFProperties').length > 0) refuse('this is a device description (DDF), which has no values');
  for (const part of ['NodeName', 'Path', 'Value', 'RTProperties/Format']) {
    if (below(element, part).length > 1) refuse(`<${part}> is repeated`);
  }
  const [value] = below(element, 'Value');
  if (value?.children.length) refuse('<Value> holds elements; escape its text, or put it in a CDATA section');
  const [format] = below(element, 'RTProperties/Format');
  return {
    format: format && (format.children[0]?.local ?? (tokenOf(format) || undefined)),
    identifier: tokenAt(element, 'RTProperties/Type/DDFName') || undefined,
    value: value && textOf(value),
  };
}
