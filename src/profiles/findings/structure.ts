import { attributeOf, type XmlElement } from '../../xml/tree.js';
import type { Edition } from '../editions.js';
import type { Profile } from '../profile.js';
import { structure, type FindingRule } from './rule.js';
import { SHALLS } from './shalls.js';

/** One rule for each way in which a "shall" of the edition's Structure clause can be broken. */
export function structureRules(edition: Edition): FindingRule[] {
  return SHALLS[edition.name].flatMap(([item, parent, children]) =>
    Object.entries(children).flatMap(([child, occurrence]) => {
      const clause = (): string => `${structure(edition)} ${item}`.trim();
      return [
        ...(occurrence === 'optional' ? [] : [{ clause, ...missing(parent, child) }]),
        ...(occurrence === 'some' ? [] : [{ clause, ...repeated(parent, child) }]),
      ];
    }),
  );
}

type Unplaced = Omit<FindingRule, 'clause'>;

function missing(parentPath: string, child: string): Unplaced {
  const alternatives = child.split('|');
  const wanted = alternatives.map(inWords).join(' or ');
  const attribute = child.startsWith('@') && child.slice(1);
  const isPresent = (profile: Profile, parent: XmlElement): boolean =>
    attribute ? !!attributeOf(parent, attribute) : found(profile, parent, alternatives).length > 0;
  return {
    id: idOf('missing', parentPath, child),
    check(profile, raise) {
      for (const parent of profile.all(parentPath)) {
        if (!isPresent(profile, parent)) raise(parent, `<${parent.local}> lacks ${wanted}. Add one.`);
      }
    },
  };
}

function repeated(parentPath: string, child: string): Unplaced {
  const alternatives = child.split('|');
  const name = inWords(alternatives[0] ?? child);
  return {
    id: idOf('repeated', parentPath, child),
    check(profile, raise) {
      for (const parent of profile.all(parentPath)) {
        const second = found(profile, parent, alternatives)[1];
        if (second)
          raise(second, `<${parent.local}> has more than one ${name}, and a client may read only one. Merge them.`);
      }
    },
  };
}

function found(profile: Profile, parent: XmlElement, paths: readonly string[]): readonly XmlElement[] {
  return paths.length === 1
    ? profile.below(parent, paths[0] ?? '')
    : paths.flatMap((path) => profile.below(parent, path));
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
