import { elementsOf, tokenOf, type XmlElement } from '../../xml/tree.js';
import { membersOf, named, token } from './members.js';
import { packed, type Rows } from './rows.js';

export type KeyOf = (identity: string) => string;

/** What the views of one group document have in common, without its tree. A trait is an ID or a domain, by number. */
export interface Roll {
  readonly text: string;
  /** Sorted, and beside them their numbers. */
  readonly traitNames: readonly string[];
  readonly traits: Uint32Array;
  /** The start and the end of each member's entry, in document order. */
  readonly entries: Rows;
  /** By trait: the entries that have this ID. */
  readonly entriesOf: Rows;
  /** For each rule that allows the member list, the numbers of the conditions that must all hold. */
  readonly grants: Rows;
  /** A way to meet a condition: its number, a trait to have, then those not to have. */
  readonly ways: Rows;
  /** In document order: a start and an end, then the IDs that must all be other members' for that text to go. */
  readonly cuts: Readonly<Record<'emptyingLists' | 'removingLists', Rows>>;
}

type Cut = readonly [start: number, end: number, ...ids: number[]];
type TraitOf = (name: string) => number;

export const ANYONE = 'anyone';
export const idTrait = (key: string): string => `id ${key}`;
export const domainTrait = (domain: string): string => `domain ${domain}`;

export function rollOf(root: XmlElement, keyOf: KeyOf): Roll {
  const numbers = new Map<string, number>();
  const traitOf: TraitOf = (name) => numbers.get(name) ?? numbers.set(name, numbers.size).size - 1;
  const idIn = (element: XmlElement): string => idTrait(keyOf(token(element, 'id') ?? ''));

  const members = membersOf(root);
  const entriesOf: number[][] = [];
  members.forEach(({ ids }, entry) => {
    for (const key of new Set([...new Set(Object.values(ids))].filter(Boolean).map(keyOf)))
      (entriesOf[traitOf(idTrait(key))] ??= []).push(entry);
  });

  const rules = elementsOf(root).filter(({ local, parent }) => local === 'rule' && parent?.local === 'ruleset');
  // So far, only the IDs of members have numbers.
  const hiding = hidingIn(rules, (element) => numbers.get(idIn(element)));
  const inOrder = (cuts: readonly Cut[]): Rows => packed([...cuts, ...hiding].sort(([a], [b]) => a - b));
  const lists = listsBelow(root);
  const grants = grantsIn(rules, traitOf, idIn);
  const traitNames = [...numbers.keys()].sort();
  return {
    text: root.source.text,
    traitNames,
    traits: Uint32Array.from(traitNames, traitOf),
    entries: packed(members.map(({ entry }) => [entry.start, entry.end])),
    entriesOf: packed(entriesOf),
    ...grants,
    cuts: { emptyingLists: inOrder(lists.map(emptied)), removingLists: inOrder(lists.map((list) => without(list))) },
  };
}

/** Each `<list>`, and each `<entry>` that has strayed from one. */
function listsBelow({ children }: XmlElement): XmlElement[] {
  const isList = (child: XmlElement): boolean =>
    child.local === 'list' || (child.local === 'entry' && token(child, 'uri') !== undefined);
  return children.flatMap((child) => (isList(child) ? [child] : listsBelow(child)));
}

// Comments and white space go too: they would name members, or tell how many there are.
function emptied(list: XmlElement): Cut {
  return list.local === 'list' ? [list.contentStart, list.contentEnd] : without(list);
}

function without({ source, start, end }: XmlElement, ids: readonly number[] = []): Cut {
  while (/\s/.test(source.text.charAt(start - 1))) start--;
  return [start, end, ...ids];
}

/** A rule names members as well. One that is only about others goes whole, since `<identity>` may not be empty. */
function hidingIn(rules: readonly XmlElement[], memberIn: (element: XmlElement) => number | undefined): Cut[] {
  const mentions = new Map<XmlElement, number>();
  const cuts: Cut[] = [];
  for (const rule of rules) {
    for (const element of elementsOf(rule)) {
      const id = ['one', 'except'].includes(element.local) && !mentions.has(element) ? memberIn(element) : undefined;
      if (id === undefined) continue;
      mentions.set(element, id);
      cuts.push(without(element, [id]));
    }
    const [start, end] = without(rule);
    for (const { local, children } of conditionsOf(rule)) {
      const ids = local === 'identity' ? children.flatMap((child) => mentions.get(child) ?? []) : [];
      if (ids.length > 0 && ids.length === children.length) cuts.push([start, end, ...ids]);
    }
  }
  return cuts;
}

// RFC 4745 §6 and §7.1, for a member. There is no way to meet a condition that is not understood.
function grantsIn(
  rules: readonly XmlElement[],
  traitOf: TraitOf,
  idIn: (element: XmlElement) => string,
): Pick<Roll, 'grants' | 'ways'> {
  const domainIn = (element: XmlElement): string[] => {
    const domain = token(element, 'domain');
    return domain === undefined ? [] : [domainTrait(domain.toLowerCase())];
  };
  const ways: number[][] = [];
  let count = 0;
  const numbered = (condition: XmlElement): number => {
    for (const way of condition.local === 'identity' ? condition.children : []) {
      if (way.local === 'one') ways.push([count, traitOf(idIn(way))]);
      if (way.local !== 'many') continue;
      const excepted = named(way, 'except').flatMap((except) => [idIn(except), ...domainIn(except)]);
      ways.push([count, traitOf(domainIn(way)[0] ?? ANYONE), ...excepted.map(traitOf)]);
    }
    return count++;
  };
  const grants = rules.filter(grantsMemberList).map((rule) =>
    conditionsOf(rule)
      .filter(({ local }) => local !== 'is-list-member')
      .map(numbered),
  );
  return { grants: packed(grants), ways: packed(ways) };
}

function conditionsOf(rule: XmlElement): XmlElement[] {
  return named(rule, 'conditions').flatMap(({ children }) => children);
}

function grantsMemberList(rule: XmlElement): boolean {
  return named(rule, 'actions')
    .flatMap((actions) => named(actions, 'on-network-allow-getting-member-list'))
    .some((permission) => ['true', '1'].includes(tokenOf(permission)));
}
