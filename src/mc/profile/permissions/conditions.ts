import { normalizeXui } from '../../../xcap/address.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { userKey } from '../../identity.js';
import { attributeToken, type Profile } from '../model/profile.js';

/** For whom and for when a ruleset is evaluated. */
export interface Situation {
  readonly user: string;
  readonly time: number;
}

export function conditionsOf(profile: Profile, rule: XmlElement): XmlElement[] {
  return profile.below(rule, 'cp:conditions').flatMap(({ children }) => children);
}

/** RFC 4745 §6: a rule applies if all its conditions hold, and one that is not understood does not. */
export function ruleApplies(profile: Profile, rule: XmlElement, { user, time }: Situation): boolean {
  return conditionsOf(profile, rule).every((condition) => {
    const name = profile.nameOf(condition);
    if (name === 'cp:identity') return identityHolds(profile, condition, normalizeXui(user));
    // A <sphere> is the user's state at the time of a call, which no profile knows.
    return name === 'cp:validity' && periodsOf(condition).some(([from, until]) => from <= time && time < until);
  });
}

/** Whether a rule applies now, or may come to: only another user's identity and a past period rule it out. */
export function ruleMayApply(profile: Profile, rule: XmlElement, { user, time }: Situation): boolean {
  return conditionsOf(profile, rule).every((condition) => {
    const name = profile.nameOf(condition);
    if (name === 'cp:identity') return identityHolds(profile, condition, normalizeXui(user));
    return name !== 'cp:validity' || periodsOf(condition).some(([, until]) => time < until);
  });
}

// §7.1
function identityHolds(profile: Profile, identity: XmlElement, user: string): boolean {
  const domain = /@(\[[^\]]*\]|[^:;?@]*)[^@]*$/.exec(user)?.[1];
  const hasId = (element: XmlElement): boolean => {
    const id = attributeToken(element, 'id');
    // RFC 3966 §4: the spellings of one number are one identity.
    return id !== undefined && userKey(id) === userKey(user);
  };
  const hasDomain = (element: XmlElement): boolean =>
    domain !== undefined && attributeToken(element, 'domain')?.toLowerCase() === domain;
  const includesUser = (many: XmlElement): boolean =>
    (attributeToken(many, 'domain') === undefined || hasDomain(many)) &&
    !profile.below(many, 'cp:except').some((except) => hasId(except) || hasDomain(except));
  return profile.below(identity, 'cp:one').some(hasId) || profile.below(identity, 'cp:many').some(includesUser);
}

// §7.4: pairs of <from> and <until>, of which one has to hold.
function periodsOf({ children }: XmlElement): (readonly [from: number, until: number])[] {
  const bounds = children.map((bound) => instant(tokenOf(bound)));
  return bounds.flatMap((from, index) => (index % 2 === 0 ? [[from, bounds[index + 1] ?? from] as const] : []));
}

// Without a zone, a time counts as UTC, so that every machine gives the same answer.
function instant(dateTime: string): number {
  if (/^-|^\d{5}/.test(dateTime)) return dateTime.startsWith('-') ? -Infinity : Infinity;
  return Date.parse(/(?:Z|[+-]\d\d:\d\d)$/.test(dateTime) ? dateTime : `${dateTime}Z`);
}
