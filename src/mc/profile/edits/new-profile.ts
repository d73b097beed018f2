import { quote } from '../../../xcap/refusal.js';
import { escapeAnywhere } from '../../../xml/escape.js';
import type { Service } from '../../services.js';
import { cannot } from './cannot.js';
import type { Contact } from './contacts.js';
import { hasId, type Named } from './entries.js';
import { AFFILIATIONS, NO_PROSE, type Blank, type Each } from './standard/blanks.js';
import { standardProfile } from './standard/profile.js';

export interface NewProfile {
  readonly service: Service;
  readonly user: string;
  readonly name: string;
  readonly organisation: string;
  readonly groups: readonly (Named & { readonly implicit?: boolean | undefined })[];
  /** One of `groups`. */
  readonly emergencyGroup: string;
  /** Whom private emergency calls and alerts reach. */
  readonly emergencyContact: Contact;
  readonly index?: number | undefined;
}

const blank = ({ uri, name }: Named): Blank => ({ uri: escapeAnywhere(uri), name: name && escapeAnywhere(name) });

const eachOf =
  (groups: readonly Named[]): Each =>
  (item) =>
    groups.map((group, at) => item(blank(group), String(at + 1))).join('\n');

/** The text of a profile with no findings. Throws `Conflict` if the answers do not agree. */
export function newProfile({ service, groups, emergencyContact, index = 1, ...given }: NewProfile): string {
  const twice = groups.find((group, at) => groups.findIndex((other) => hasId(other, group.uri)) < at);
  if (twice) throw cannot(`the group ${quote(twice.uri)} is given twice; remove one`);
  const emergencyGroup = groups.find((group) => hasId(group, given.emergencyGroup));
  if (!emergencyGroup) {
    throw cannot(`the emergency group ${quote(given.emergencyGroup)} is not among the groups; add it, or name another`);
  }
  const implicit = groups.filter((group) => group.implicit);
  return standardProfile(service, {
    user: { uri: escapeAnywhere(given.user), name: escapeAnywhere(given.name) },
    index: String(index),
    organisation: escapeAnywhere(given.organisation),
    groups: eachOf(groups),
    implicit: (list) => (implicit.length > 0 ? list(eachOf(implicit)) : ''),
    affiliations: String(Math.max(AFFILIATIONS, implicit.length)),
    emergencyGroup: blank(emergencyGroup),
    emergencyContact: blank(emergencyContact),
    proSe: emergencyContact.proSe ?? NO_PROSE,
  });
}
