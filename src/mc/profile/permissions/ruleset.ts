import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import type { Edition } from '../editions/editions.js';
import { vocabularyOf } from '../editions/vocabulary.js';
import { userOf } from '../model/entries.js';
import { attributeToken, toBoolean, type Profile } from '../model/profile.js';
import { GROUP_STORE, PERMISSIONS } from './catalogue.js';
import { ruleApplies, ruleMayApply, type Situation } from './conditions.js';

export type PermissionInEffect =
  | { readonly value: boolean; readonly source: 'rule' | 'default' }
  | { readonly value: null; readonly source: 'unstated' };

function situationOf(profile: Profile, time: number): Situation {
  return { user: userOf(profile)?.uri || (attributeToken(profile.root, 'XUI-URI') ?? ''), time };
}

/** No client looks for one within a vendor's element. */
export function rulesetsOf(profile: Profile): XmlElement[] {
  const isRead = ({ parent }: XmlElement): boolean => !parent || (profile.nameOf(parent) !== '' && isRead(parent));
  return profile.all('cp:ruleset').filter(isRead);
}

function rulesOf(profile: Profile): XmlElement[] {
  return rulesetsOf(profile).flatMap((ruleset) => profile.below(ruleset, 'cp:rule'));
}

/** The rules that hold for the profile's own user at `time`. */
export function applicableRules(profile: Profile, time: number): XmlElement[] {
  const situation = situationOf(profile, time);
  return rulesOf(profile).filter((rule) => ruleApplies(profile, rule, situation));
}

/** The rules that hold for the profile's own user at `time`, or may do so later. */
export function possibleRules(profile: Profile, time: number): XmlElement[] {
  const situation = situationOf(profile, time);
  return rulesOf(profile).filter((rule) => ruleMayApply(profile, rule, situation));
}

/** The elements among a rule's actions, those within `<anyExt>` included. */
export function actionsOf(profile: Profile, rule: XmlElement): XmlElement[] {
  const within = ({ children }: XmlElement): XmlElement[] =>
    children.flatMap((child) => (profile.nameOf(child) === 'anyExt' ? within(child) : child));
  return profile.below(rule, 'cp:actions').flatMap(within);
}

/** Whether the clients of an edition look for a permission in the rules. */
export function readsPermission(edition: Edition, name: string): boolean {
  return name !== GROUP_STORE && vocabularyOf(edition).own.has(name);
}

/**
 * The permissions of the profile's edition, and those of others that a rule states.
 * RFC 4745 §10.2: where rules that apply disagree, true wins.
 */
export function permissionsInEffect(profile: Profile, time: number): Record<string, PermissionInEffect> {
  const stated = new Map<string, boolean>();
  for (const action of applicableRules(profile, time).flatMap((rule) => actionsOf(profile, rule))) {
    const name = profile.nameOf(action);
    stated.set(name, stated.get(name) === true || toBoolean(tokenOf(action)) === true);
  }
  const inEffect = (ruled: boolean | undefined, fallback: boolean | null): PermissionInEffect => {
    if (ruled !== undefined) return { value: ruled, source: 'rule' };
    return fallback === null ? { value: null, source: 'unstated' } : { value: fallback, source: 'default' };
  };
  const { edition } = profile;
  const counts = (name: string): boolean =>
    readsPermission(edition, name) || (stated.has(name) && name !== GROUP_STORE && !edition.renamed.has(name));
  return Object.fromEntries(
    [...PERMISSIONS[edition.service].values()]
      .filter(({ name }) => counts(name))
      .map((row) => [
        row.name,
        inEffect(stated.get(row.name), edition.defaults.includes(row.name) ? row.default : null),
      ]),
  );
}
