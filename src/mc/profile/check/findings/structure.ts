import { attributeOf, type XmlElement } from '../../../../xml/tree.js';
import type { Edition } from '../../editions/editions.js';
import type { Occurrence } from '../../editions/shalls.js';
import type { Profile } from '../../model/profile.js';
import { structure, type FindingKind, type Report } from './rule.js';

/** What is asked of one kind of child, and the findings for too few and for too many. */
interface Demand {
  readonly attribute: string | undefined;
  readonly alternatives: readonly string[];
  readonly missing: FindingKind | undefined;
  readonly repeated: FindingKind | undefined;
}

const demandsByEdition = new Map<Edition, ReadonlyMap<string, readonly Demand[]>>();

/** The "shall"s of an edition's Structure clause, by the path of the parent. */
function demandsOf(edition: Edition): ReadonlyMap<string, readonly Demand[]> {
  const known = demandsByEdition.get(edition);
  if (known) return known;
  const demands = new Map<string, Demand[]>();
  for (const [item, parent, children] of edition.shalls) {
    const added = Object.entries(children).map(([child, occurrence]) => demand(item, parent, child, occurrence));
    demands.set(parent, [...(demands.get(parent) ?? []), ...added]);
  }
  demandsByEdition.set(edition, demands);
  return demands;
}

function demand(item: string, parent: string, child: string, occurrence: Occurrence): Demand {
  const clause = (edition: Edition): string => structure(edition, item);
  return {
    attribute: child.startsWith('@') ? child.slice(1) : undefined,
    alternatives: child.split('|'),
    missing: occurrence === 'optional' ? undefined : { id: idOf('missing', parent, child), clause },
    repeated: occurrence === 'some' ? undefined : { id: idOf('repeated', parent, child), clause },
  };
}

/** One for each way in which a "shall" of the edition can be broken. */
export function structureFindings(edition: Edition): FindingKind[] {
  return [...demandsOf(edition).values()]
    .flat()
    .flatMap(({ missing, repeated }) => [missing ?? [], repeated ?? []].flat());
}

export function checkStructure(profile: Profile, report: Report): void {
  for (const [path, demands] of demandsOf(profile.edition)) {
    for (const parent of profile.all(path)) for (const one of demands) checkDemand(profile, parent, one, report);
  }
}

function checkDemand(profile: Profile, parent: XmlElement, demand: Demand, report: Report): void {
  const { attribute, alternatives, missing, repeated } = demand;
  if (attribute && attributeOf(parent, attribute)) return;
  let found: readonly XmlElement[] = [];
  for (const path of alternatives)
    found = found.length > 0 ? found.concat(profile.below(parent, path)) : profile.below(parent, path);
  if (missing && found.length === 0)
    report(missing, parent, `<${parent.local}> lacks ${alternatives.map(inWords).join(' or ')}. Add one.`);
  if (repeated && found[1]) {
    const name = inWords(alternatives[0] ?? '');
    report(
      repeated,
      found[1],
      `<${parent.local}> has more than one ${name}, and a client may read only one. Merge them.`,
    );
  }
}

function idOf(kind: string, parent: string, child: string): string {
  return `${kind}:${`${parent}/${child.split('|', 1)[0] ?? child}`.replace(/^\.\/|cp:|anyExt\//g, '')}`;
}

function inWords(path: string): string {
  if (path.startsWith('@')) return `the attribute ${path.slice(1)}`;
  const steps = path.replaceAll('cp:', '').split('/');
  return steps
    .reverse()
    .map((step) => `<${step}>`)
    .join(' in ');
}
