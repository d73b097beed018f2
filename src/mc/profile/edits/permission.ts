import { Conflict } from '../../../xcap/conflict.js';
import { quote } from '../../../xcap/refusal.js';
import type { XmlElement } from '../../../xml/tree.js';
import { attributeToken, type Profile } from '../model/profile.js';
import { actionsOf, applicableRules } from '../permissions/ruleset.js';
import { markup, type Markup } from './markup.js';
import { isRuled, standsInExtension } from './permission-places.js';
import { append, insertBefore, remove, setText, type Splice } from './splices.js';

/** Makes `value` the one in effect for the profile's user at `time`; with `null`, no rule states it any more. */
export function setPermission(profile: Profile, name: string, value: boolean | null, time: number): Splice[] {
  if (!isRuled(profile.edition, name)) {
    throw Conflict.of('constraint-failure', `${quote(name)} is no permission in the rules of this service`);
  }
  const statedIn = (rules: readonly XmlElement[]): XmlElement[] =>
    rules.flatMap((rule) => actionsOf(profile, rule)).filter((action) => profile.nameOf(action) === name);
  const applicable = applicableRules(profile, time);
  if (value === null) return statedIn(applicable).map(remove);

  // The value must outlast a rule that expires. RFC 4745 §10.2: true wins, so a denial has to reach every rule.
  const lasting = applicable.filter((rule) => profile.below(rule, 'cp:conditions/cp:validity').length === 0);
  const rewritten = statedIn(value ? lasting : applicable).map((action) => setText(action, String(value)));
  if (statedIn(lasting).length > 0) return rewritten;
  return [...rewritten, addAction(profile, lasting[0], markup(name, String(value)))];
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
  const [ruleset] = profile.all('cp:ruleset');
  return ruleset ? append(profile, ruleset, rule) : append(profile, profile.root, markup('cp:ruleset', [rule]));
}
