import { elementsOf, markupOf, tokenOf, type XmlElement } from '../../xml/tree.js';
import { membersOf, named, token } from './members.js';

type KeyOf = (identity: string) => string;

/** What the views of one group document have in common. */
export interface Roll {
  readonly root: XmlElement;
  readonly keyOf: KeyOf;
  /** The entries of each member, by the key of each of their IDs. */
  readonly entries: ReadonlyMap<string, readonly XmlElement[]>;
  /** Each `<list>`, and each `<entry>` that has strayed from one. */
  readonly lists: readonly XmlElement[];
  readonly rules: readonly XmlElement[];
}

interface Cut {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function rollOf(root: XmlElement, keyOf: KeyOf): Roll {
  const entries = new Map<string, XmlElement[]>();
  for (const { entry, ids } of membersOf(root)) {
    for (const key of new Set([...new Set(Object.values(ids))].filter(Boolean).map(keyOf))) {
      const known = entries.get(key);
      if (known) known.push(entry);
      else entries.set(key, [entry]);
    }
  }
  const rules = elementsOf(root).filter(({ local, parent }) => local === 'rule' && parent?.local === 'ruleset');
  return { root, keyOf, entries, lists: listsBelow(root), rules };
}

/**
 * TS 24.481: what someone with these identities reads of a group that is not their own. Nothing for a stranger,
 * all for a member whom a rule allows the member list, and else the text without the other members.
 */
export function memberView(roll: Roll, identities: readonly string[]): 'all' | { text: string } | undefined {
  const entries = new Set(identities.flatMap((identity) => roll.entries.get(roll.keyOf(identity)) ?? []));
  if (entries.size === 0) return undefined;
  const keys = new Set(identities.map(roll.keyOf));
  if (roll.rules.some((rule) => grantsMemberList(rule) && applies(rule, keys, roll.keyOf))) return 'all';

  const own = [...entries].sort((a, b) => a.start - b.start);
  const isOther = (id: string): boolean => roll.entries.get(roll.keyOf(id))?.some((one) => !entries.has(one)) === true;
  const cuts = [
    ...roll.lists.map((list) => (list.local === 'list' ? keeping(list, own) : without(list))),
    ...roll.rules.flatMap((rule) => hidingIn(rule, (id) => !keys.has(roll.keyOf(id)) && isOther(id))),
  ];
  return { text: cut(roll.root, cuts) };
}

/** The answer to GMOP's `<get-excluding-memberlist>`. */
export function withoutMemberList(root: XmlElement): string {
  return cut(root, listsBelow(root).map(without));
}

function listsBelow({ children }: XmlElement): XmlElement[] {
  const isList = (child: XmlElement): boolean =>
    child.local === 'list' || (child.local === 'entry' && token(child, 'uri') !== undefined);
  return children.flatMap((child) => (isList(child) ? [child] : listsBelow(child)));
}

// Comments and white space go too: they would name members, or tell how many there are.
function keeping(list: XmlElement, own: readonly XmlElement[]): Cut {
  const kept = own.filter(({ parent }) => parent === list).map(markupOf);
  return { start: list.contentStart, end: list.contentEnd, text: kept.join('') };
}

function without({ source, start, end }: XmlElement): Cut {
  while (/\s/.test(source.text.charAt(start - 1))) start--;
  return { start, end, text: '' };
}

/** A rule names members as well. One that is only about others goes whole, since `<identity>` may not be empty. */
function hidingIn(rule: XmlElement, isOther: (id: string) => boolean): Cut[] {
  const hidden = new Set(
    elementsOf(rule).filter((one) => ['one', 'except'].includes(one.local) && isOther(token(one, 'id') ?? '')),
  );
  const isEmptied = ({ local, children }: XmlElement): boolean =>
    local === 'identity' && children.length > 0 && children.every((child) => hidden.has(child));
  return (conditionsOf(rule).some(isEmptied) ? [rule] : [...hidden]).map(without);
}

function cut({ source: { text } }: XmlElement, cuts: readonly Cut[]): string {
  let [result, at] = ['', 0];
  for (const one of [...cuts].sort((a, b) => a.start - b.start)) {
    if (one.start < at) continue;
    result += text.slice(at, one.start) + one.text;
    at = one.end;
  }
  return result + text.slice(at);
}

function conditionsOf(rule: XmlElement): XmlElement[] {
  return named(rule, 'conditions').flatMap(({ children }) => children);
}

function grantsMemberList(rule: XmlElement): boolean {
  return named(rule, 'actions')
    .flatMap((actions) => named(actions, 'on-network-allow-getting-member-list'))
    .some((permission) => ['true', '1'].includes(tokenOf(permission)));
}

// RFC 4745 §6 and §7.1, for a member. A condition that is not understood does not hold.
function applies(rule: XmlElement, keys: ReadonlySet<string>, keyOf: KeyOf): boolean {
  const domains = [...keys].map((key) => /@(\[[^\]]*\]|[^:;?@]*)[^@]*$/.exec(key)?.[1]).filter(Boolean);
  const hasId = (element: XmlElement): boolean => keys.has(keyOf(token(element, 'id') ?? ''));
  const hasDomain = (element: XmlElement): boolean => domains.includes(token(element, 'domain')?.toLowerCase());
  const includes = (many: XmlElement): boolean =>
    (token(many, 'domain') === undefined || hasDomain(many)) &&
    !named(many, 'except').some((except) => hasId(except) || hasDomain(except));
  return conditionsOf(rule).every(
    (condition) =>
      condition.local === 'is-list-member' ||
      (condition.local === 'identity' &&
        (named(condition, 'one').some(hasId) || named(condition, 'many').some(includes))),
  );
}
