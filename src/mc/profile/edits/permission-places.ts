import type { Service } from '../../services.js';
import type { Edition } from '../editions/edition.js';
import { vocabularyOf } from '../editions/vocabulary.js';
import { GROUP_STORE, PERMISSIONS } from '../permissions/catalogue.js';

// TS 24.484 §8.3.2.1, §9.3.2.1 and §10.3.2.1: what came after a service's first release stands in an <anyExt>.
const LATER = /adhoc|functional-alias|ambient|from-any-user/;
const LATER_IN: Readonly<Partial<Record<Service, RegExp>>> = {
  mcptt: /call-back|call-transfer|call-forward|remote-|first-to-answer|location-info|non-acknowledged/,
  mcdata: /imminent-peril|emergency.*-call$/,
};

export function standsInExtension({ service }: Edition, permission: string): boolean {
  return LATER.test(permission) || (LATER_IN[service]?.test(permission) ?? false);
}

/** Whether a rule can state it. The message store of a group is set in that group. */
export function isRuled({ service }: Edition, permission: string): boolean {
  return PERMISSIONS[service].has(permission) && permission !== GROUP_STORE;
}

/** The permissions that a device of this edition looks for in the rules. */
export function permissionsOf(edition: Edition): string[] {
  return [...vocabularyOf(edition).own].filter((name) => isRuled(edition, name));
}
