// The children that a complex type takes, as an automaton.
import { LONGEST_NAME } from '../names.js';
import type { ExpandedName } from '../tree.js';
import { given, lookUp, partsOf, requireOnly, Unsupported, type Components, type Part } from './xsd.js';

const MOST_COUNTED = 20;
const MOST_REMEMBERED = 500;

interface Node {
  /** Reached without a child. */
  readonly free: Node[];
  /** An element's declaration or a wildcard, and where a child that it matches leads. */
  step?: { readonly term: Part; readonly to: Node };
}

/** The namespaces that an `any` or an `anyAttribute` takes. */
export function wildcard(part: Part): (namespace: string) => boolean {
  const listed = (given(part, 'namespace') ?? '##any').trim().split(/\s+/);
  if (listed[0] === '##any') return () => true;
  if (listed[0] === '##other') return (namespace) => namespace !== '' && namespace !== part.target;
  const allowed = listed.map((one) => (one === '##local' ? '' : one === '##targetNamespace' ? part.target : one));
  return (namespace) => allowed.includes(namespace);
}

/** The namespace of the elements that a declaration is for. */
function namespaceOf({ node, target }: Part): string {
  let schema = node;
  while (schema.parent) schema = schema.parent;
  return node.parent === schema || given({ node: schema, target }, 'elementFormDefault') === 'qualified' ? target : '';
}

export interface Move<Rule> extends ExpandedName {
  readonly rule: Rule;
  readonly next: State<Rule>;
}

export interface State<Rule> {
  readonly isFinal: boolean;
  /** Absent where the child does not belong, or could be read in two ways. */
  move(child: ExpandedName): Move<Rule> | undefined;
}

/** `ruleFor` gives what a child has to meet, from the declaration or the wildcard that matches it. */
export function contentModel<Rule>(
  components: Components,
  particles: readonly Part[],
  ruleFor: (term: Part, child: ExpandedName) => Rule,
): State<Rule> {
  const numbers = new Map<Node, number>();
  const node = (...free: Node[]): Node => {
    const made = { free };
    numbers.set(made, numbers.size);
    return made;
  };

  // Built from the end: each gives the node at which its particle begins.
  const once = (part: Part, to: Node): Node => {
    const [kind, reference] = [part.node.local, given(part, 'ref')];
    if (kind === 'sequence') return inOrder(partsOf(part), to);
    if (kind === 'choice') return node(...partsOf(part).map((choice) => repeated(choice, to)));
    if (kind === 'group' && reference) return inOrder(partsOf(lookUp(components, kind, part, reference)), to);
    if (kind !== 'element' && kind !== 'any') throw new Unsupported(kind);
    if (kind === 'element') requireOnly(part, 'name', 'ref', 'type', 'minOccurs', 'maxOccurs');
    return Object.assign(node(), { step: { term: reference ? lookUp(components, kind, part, reference) : part, to } });
  };
  const inOrder = (parts: readonly Part[], to: Node): Node =>
    parts.reduceRight((next, part) => repeated(part, next), to);
  const repeated = (part: Part, to: Node): Node => {
    const [least, most] = [Number(given(part, 'minOccurs') ?? 1), given(part, 'maxOccurs') ?? '1'];
    if (least > MOST_COUNTED || Number(most) > MOST_COUNTED) throw new Unsupported('maxOccurs');
    let start = node(to);
    if (most === 'unbounded') start.free.push(once(part, start));
    for (let count = least; count < Number(most); count++) start = node(to, once(part, start));
    for (let count = 0; count < least; count++) start = once(part, start);
    return start;
  };

  const end = node();
  const states = new Map<string, State<Rule>>();
  const stateAt = (starts: readonly Node[]): State<Rule> => {
    const nodes = new Set(starts);
    for (const { free } of nodes) for (const reached of free) nodes.add(reached);
    const key = [...nodes]
      .map((one) => numbers.get(one) ?? 0)
      .sort((a, b) => a - b)
      .join();
    const state =
      states.get(key) ??
      stateOf(
        [...nodes].flatMap(({ step }) => step ?? []),
        nodes.has(end),
      );
    states.set(key, state);
    return state;
  };
  const stateOf = (steps: readonly NonNullable<Node['step']>[], isFinal: boolean): State<Rule> => {
    const known = new Map<string, Move<Rule>>();
    let last: Move<Rule> | undefined;
    return {
      isFinal,
      move(child) {
        const { namespace, local } = child;
        const remembered = last?.local === local ? last : (last = known.get(local));
        if (remembered?.namespace === namespace) return remembered;
        const taking = steps.filter(({ term }) =>
          term.node.local === 'any'
            ? wildcard(term)(namespace)
            : given(term, 'name') === local && namespaceOf(term) === namespace,
        );
        const term = taking[0]?.term;
        if (!term || taking.some((other) => other.term.node !== term.node)) return undefined;
        const move = {
          namespace,
          local,
          rule: ruleFor(term, child),
          next: stateAt(taking.map(({ to }) => to)),
        };
        if (known.size === MOST_REMEMBERED) known.clear();
        // A longer name is a slice, and would keep its whole document in memory.
        if (Math.max(local.length, namespace.length) <= LONGEST_NAME) known.set(local, move);
        return move;
      },
    };
  };
  return stateAt([inOrder(particles, end)]);
}
