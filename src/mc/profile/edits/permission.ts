import { quote } from '../../../xcap/refusal.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { attributeToken, toBoolean, type Profile } from '../model/profile.js';
import {
  actionsOf,
  applicableRules,
  permissionsInEffect,
  possibleRules,
  readsPermission,
  rulesetsOf,
} from '../permissions/ruleset.js';
import { cannot, noPlaceFor } from './cannot.js';
import { markup, type Markup } from './markup.js';
import { nearestPermission } from './permission-names.js';
import { isRuled, standsInExtension } from './permission-places.js';
import { append, insertBefore, remove, setText, type Splice } from './splices.js';

const ownName = ({ edition }: Profile, name: string): string => edition.renamed.get(name) ?? name;

function statedIn(profile: Profile, rules: readonly XmlElement[], name: string): XmlElement[] {
  return rules.flatMap((rule) => actionsOf(profile, rule)).filter((action) => profile.nameOf(action) === name);
}

/** Makes `value` the one in effect for the profile's user from `time` on; with `null`, no rule states it any more. */
export function setPermission(profile: Profile, asked: string, value: boolean | null, time: number): Splice[] {
  const name = ownName(profile, asked);
  if (!isRuled(profile.edition, name)) {
    throw cannot(`${quote(name)} is no permission in the rules of this service${nearestPermission(name)}`);
  }
  const stated = statedIn(profile, possibleRules(profile, time), name);
  if (value === null) return stated.map(remove);

  // The value must outlast a rule that expires. RFC 4745 §10.2: true wins, so a denial has to reach every rule.
  const lasting = applicableRules(profile, time).filter(
    (rule) => profile.below(rule, 'cp:conditions/cp:validity').length === 0,
  );
  const always = statedIn(profile, lasting, name);
  const differs = (action: XmlElement): boolean => toBoolean(tokenOf(action)) !== value;
  if (value && !always.every(differs)) return [];
  const rewritten = (value ? always : stated).filter(differs).map((action) => setText(action, String(value)));
  return always.length > 0 ? rewritten : [...rewritten, addAction(profile, lasting[0], markup(name, String(value)))];
}

/**
 * Whether the standard's default gives that value, and the profile does not state another. Throws `Conflict` for a
 * permission of another edition alone, which this profile's radio would not look for.
 */
export function holdsByDefault(profile: Profile, asked: string, value: boolean | null, time: number): boolean {
  const name = ownName(profile, asked);
  if (!isRuled(profile.edition, name) || profile.all(name).length > 0) return false;
  if (!readsPermission(profile.edition, name)) throw noPlaceFor(profile, name);
  return permissionsInEffect(profile, time)[name]?.value === value;
}

function addAction(profile: Profile, rule: XmlElement | undefined, action: Markup): Splice {
  const isExtension = standsInExtension(profile.edition, action.name);
  const placed = isExtension ? markup('anyExt', [action]) : action;
  if (!rule) return addRule(profile, markup('cp:actions', [placed]));

  const [extension] = profile.below(rule, 'cp:actions/anyExt');
  if (isExtension && extension) return append(profile, extension, action);
  const [actions] = profile.below(rule, 'cp:actions');
  if (actions) return append(profile, actions, placed);
  const [transformations] = profile.below(rule, 'cp:transformations');
  const created = markup('cp:actions', [placed]);
  return transformations ? insertBefore(profile, transformations, created) : append(profile, rule, created);
}

function addRule(profile: Profile, actions: Markup): Splice {
  const taken = new Set(profile.all('cp:rule').map((rule) => attributeToken(rule, 'id')));
  let id = 'permissions';
  for (let count = 2; taken.has(id); count++) id = `permissions-${count}`;
  const rule = markup('cp:rule', [markup('cp:conditions', []), actions], { id });
  const [ruleset] = rulesetsOf(profile);
  return ruleset ? append(profile, ruleset, rule) : append(profile, profile.root, markup('cp:ruleset', [rule]));
}
