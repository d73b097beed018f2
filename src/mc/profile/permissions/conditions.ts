import { normalizeXui } from '../../../xcap/address.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { attributeToken, type Profile } from '../model/profile.js';

/** For whom and for when a ruleset is evaluated. */
export interface Situation {
  readonly user: string;
  readonly time: number;
}

/** RFC 4745 §6: a rule applies if all its conditions hold, and one that is not understood does not. */
export function ruleApplies(profile: Profile, rule: XmlElement, { user, time }: Situation): boolean {
  const conditions = profile.below(rule, 'cp:conditions').flatMap(({ children }) => children);
  return conditions.every((condition) => {
    const name = profile.nameOf(condition);
    if (name === 'cp:identity') return identityHolds(profile, condition, normalizeXui(user));
    // A <sphere> is the user's state at the time of a call, which no profile knows.
    return name === 'cp:validity' && validityHolds(condition, time);
  });
}

// §7.1
function identityHolds(profile: Profile, identity: XmlElement, user: string): boolean {
  const domain = /@(\[[^\]]*\]|[^:;?@]*)[^@]*$/.exec(user)?.[1];
  const hasId = (element: XmlElement): boolean => {
    const id = attributeToken(element, 'id');
    return id !== undefined && normalizeXui(id) === user;
  };
  const hasDomain = (element: XmlElement): boolean =>
    domain !== undefined && attributeToken(element, 'domain')?.toLowerCase() === domain;
  const includesUser = (many: XmlElement): boolean =>
    (attributeToken(many, 'domain') === undefined || hasDomain(many)) &&
    !profile.below(many, 'cp:except').some((except) => hasId(except) || hasDomain(except));
  return profile.below(identity, 'cp:one').some(hasId) || profile.below(identity, 'cp:many').some(includesUser);
}

// §7.4: pairs of <from> and <until>, of which one has to hold.
function validityHolds({ children }: XmlElement, time: number): boolean {
  const bounds = children.map((bound) => instant(tokenOf(bound)));
  return bounds.some((from, index) => index % 2 === 0 && from <= time && time < (bounds[index + 1] ?? from));
}

// Without a zone, a time counts as UTC, so that every machine gives the same answer.
function instant(dateTime: string): number {
  if (/^-|^\d{5}/.test(dateTime)) return dateTime.startsWith('-') ? -Infinity : Infinity;
  return Date.parse(/(?:Z|[+-]\d\d:\d\d)$/.test(dateTime) ? dateTime : `${dateTime}Z`);
}
