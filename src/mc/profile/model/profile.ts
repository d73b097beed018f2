import { shared } from '../../../xml/names.js';
import { attributeOf, collapse, elementsOf, tokenOf, type XmlElement } from '../../../xml/tree.js';
import { COMMON_POLICY, TITLES, type Service } from '../../services.js';
import type { Edition } from '../editions/editions.js';

const NONE: readonly XmlElement[] = [];
// A name that is put together anew has to be hashed anew.
const POLICY_NAMES = new Map(
  ['ruleset', 'rule', 'conditions', 'actions', 'transformations'].map((local) => [local, shared(`cp:${local}`)]),
);
const parsedPaths: Record<Service, Map<string, readonly string[]>> = {
  mcptt: new Map(),
  mcvideo: new Map(),
  mcdata: new Map(),
};

/**
 * A document read as one edition, whatever its prefixes and spellings. In a path, steps are separated by `/`,
 * `.` is the root, `cp:` marks the RFC 4745 namespace, and `MC_` stands for MCPTT, MCVideo or MCData.
 */
export class Profile {
  /** In document order. */
  readonly elements: readonly XmlElement[];
  /** Those named `allow-…`, in any namespace. */
  readonly permissionLike: readonly XmlElement[];
  readonly #byName: ReadonlyMap<string, readonly XmlElement[]>;
  readonly #parsedPaths: Map<string, readonly string[]>;
  readonly #derived = new Map<unknown, unknown>();

  constructor(
    readonly root: XmlElement,
    readonly edition: Edition,
    /** A reading of the same document with the same spellings, whose index is taken over. */
    alike?: Profile,
  ) {
    this.#parsedPaths = parsedPaths[edition.service];
    this.elements = alike?.elements ?? elementsOf(root);
    this.permissionLike = alike?.permissionLike ?? this.elements.filter(({ local }) => local.startsWith('allow-'));
    this.#byName = alike ? alike.#byName : this.#index();
  }

  /** The same document, read as another edition of its service. */
  as(edition: Edition): Profile {
    if (edition === this.edition) return this;
    const spellsAlike = edition.spellings.size + this.edition.spellings.size === 0;
    return new Profile(this.root, edition, spellsAlike ? this : undefined);
  }

  /** What `derive` makes of this profile, worked out only once. */
  once<Result>(derive: (profile: Profile) => Result): Result {
    if (!this.#derived.has(derive)) this.#derived.set(derive, derive(this));
    return this.#derived.get(derive) as Result;
  }

  /** The name by which paths know an element; empty for one of a foreign namespace. */
  nameOf(element: XmlElement): string {
    if (element === this.root) return '.';
    const { namespace, local } = element;
    if (namespace !== this.root.namespace)
      return namespace === COMMON_POLICY ? (POLICY_NAMES.get(local) ?? `cp:${local}`) : '';
    const { spellings } = this.edition;
    return (spellings.size > 0 && spellings.get(local)) || local;
  }

  /** The elements whose path ends in `path`, wherever they are. */
  all(path: string): readonly XmlElement[] {
    const steps = this.#steps(path);
    const named = this.#byName.get(steps[steps.length - 1] ?? '') ?? NONE;
    return steps.length === 1 || named.length === 0 ? named : named.filter((element) => this.#endsIn(element, steps));
  }

  /** Whether the path of `element` ends in `path`. */
  isAt(element: XmlElement, path: string): boolean {
    const steps = this.#steps(path);
    return this.nameOf(element) === steps[steps.length - 1] && this.#endsIn(element, steps);
  }

  /** The elements at `path` from `parent`. */
  below(parent: XmlElement, path: string): readonly XmlElement[] {
    return this.#descend(parent, this.#steps(path), 0, undefined) ?? NONE;
  }

  /** The value of the first element at `path` from `parent`. */
  value(path: string, parent = this.root): string | undefined {
    const element = this.#first(parent, this.#steps(path), 0);
    return element && tokenOf(element);
  }

  /** A path with this service's name in it. */
  spell(path: string): string {
    return path.replaceAll('MC_', TITLES[this.edition.service]);
  }

  #index(): Map<string, XmlElement[]> {
    const byName = new Map<string, XmlElement[]>();
    for (const element of this.elements) {
      const name = this.nameOf(element);
      const named = byName.get(name);
      if (named) named.push(element);
      else byName.set(name, [element]);
    }
    return byName;
  }

  // Most paths find nothing, and then nothing is allocated.
  #descend(
    parent: XmlElement,
    steps: readonly string[],
    depth: number,
    found: XmlElement[] | undefined,
  ): XmlElement[] | undefined {
    const step = steps[depth];
    for (const child of parent.children) {
      if (this.nameOf(child) !== step) continue;
      if (depth < steps.length - 1) found = this.#descend(child, steps, depth + 1, found);
      else if (found) found.push(child);
      else found = [child];
    }
    return found;
  }

  #first(parent: XmlElement, steps: readonly string[], depth: number): XmlElement | undefined {
    for (const child of parent.children) {
      if (this.nameOf(child) !== steps[depth]) continue;
      const found = depth < steps.length - 1 ? this.#first(child, steps, depth + 1) : child;
      if (found) return found;
    }
    return undefined;
  }

  #endsIn(element: XmlElement, steps: readonly string[]): boolean {
    let ancestor = element.parent;
    for (let index = steps.length - 2; index >= 0; index--, ancestor = ancestor.parent) {
      if (!ancestor || this.nameOf(ancestor) !== steps[index]) return false;
    }
    return true;
  }

  #steps(path: string): readonly string[] {
    let steps = this.#parsedPaths.get(path);
    if (!steps) this.#parsedPaths.set(path, (steps = this.spell(path).split('/').map(shared)));
    return steps;
  }
}

export function attributeToken(element: XmlElement, name: string): string | undefined {
  const attribute = attributeOf(element, name);
  return attribute && collapse(attribute.value);
}

/** An `xs:boolean`; absent for anything else. */
export function toBoolean(token: string | undefined): boolean | undefined {
  return token === 'true' || token === '1' ? true : token === 'false' || token === '0' ? false : undefined;
}

/** An `xs:integer`; absent for anything else. */
export function toInteger(token: string | undefined): number | undefined {
  return token !== undefined && /^[+-]?\d+$/.test(token) ? Number(token) : undefined;
}
