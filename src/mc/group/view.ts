import { ANYONE, domainTrait, idTrait, type Roll } from './roll.js';
import { rowAt, rowsOf, type Rows } from './rows.js';

/** A member who may not see the others. */
export interface Member {
  readonly traits: ReadonlySet<number>;
  readonly entries: ReadonlySet<number>;
}

/**
 * TS 24.481: what someone with these keys reads of a group that is not their own. Nothing for a stranger, and all for a
 * member whom a rule allows the member list.
 */
export function readerOf(roll: Roll, keys: readonly string[]): Member | 'all' | undefined {
  const domains = keys.flatMap((key) => /@(\[[^\]]*\]|[^:;?@]*)[^@]*$/.exec(key)?.[1] || []);
  const names = [ANYONE, ...keys.map(idTrait), ...domains.map(domainTrait)];
  const traits = new Set(names.flatMap((name) => traitNamed(roll, name) ?? []));
  const entries = new Set([...traits].flatMap((trait) => rowAt(roll.entriesOf, trait)));
  if (entries.size === 0) return undefined;

  const has = (trait: number): boolean => traits.has(trait);
  const met = new Set<number>();
  for (const [condition = 0, needed = 0, ...excepted] of rowsOf(roll.ways))
    if (has(needed) && !excepted.some(has)) met.add(condition);
  for (const conditions of rowsOf(roll.grants)) if (conditions.every((one) => met.has(one))) return 'all';
  return { traits, entries };
}

/** The text without the other members. */
export function memberView(roll: Roll, member: Member): string {
  const own = [...member.entries].sort((a, b) => a - b).map((entry) => rowAt(roll.entries, entry));
  return cut(roll.text, roll.cuts.emptyingLists, othersOf(roll, member), own);
}

/** The answer to GMOP's `<get-excluding-memberlist>`. */
export function withoutMemberList(roll: Roll, reader: Member | 'all'): string {
  return cut(roll.text, roll.cuts.removingLists, reader === 'all' ? () => false : othersOf(roll, reader), []);
}

function traitNamed({ traitNames, traits }: Roll, name: string): number | undefined {
  let [low, high] = [0, traitNames.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((traitNames[middle] ?? '') < name) low = middle + 1;
    else high = middle;
  }
  return traitNames[low] === name ? traits[low] : undefined;
}

function othersOf(roll: Roll, { traits, entries }: Member): (id: number) => boolean {
  const known: boolean[] = Array<boolean>(roll.traits.length);
  return (id) => (known[id] ??= !traits.has(id) && rowAt(roll.entriesOf, id).some((entry) => !entries.has(entry)));
}

/** `kept` are spans within the cuts, in document order. */
function cut(text: string, cuts: Rows, isOther: (id: number) => boolean, kept: readonly number[][]): string {
  let [result, at, next] = ['', 0, 0];
  for (const [start = 0, end = 0, ...ids] of rowsOf(cuts)) {
    if (start < at || !ids.every(isOther)) continue;
    result += text.slice(at, start);
    for (; (kept[next]?.[0] ?? end) < end; next++) result += text.slice(...(kept[next] ?? []));
    at = end;
  }
  return result + text.slice(at);
}
