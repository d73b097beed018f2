import { elementsOf, type XmlElement } from '../../../xml/tree.js';
import { attributeToken, toBoolean } from '../model/profile.js';
import { conditionsOf } from '../permissions/conditions.js';
import { actionsOf, permissionsInEffect, readsPermission } from '../permissions/ruleset.js';
import type { ExplainedPermission, Explanation, Row } from './explanation.js';
import type { Reader } from './reader.js';

/** A permission as the clients of the profile's edition have it. */
export type ValueOf = (permission: string) => boolean | null;
export type IsGranted = (permission: string) => boolean;

// Tables 8.3.2.7-7 and -29: the first is void where the second is denied.
const DENIED_WITH: Readonly<Record<string, string>> = {
  'allow-private-call-to-any-user': 'allow-private-call',
  'allow-to-receive-private-call-from-any-user': 'allow-private-call-participation',
};

export function explainPermissions(reader: Reader): Explanation['permissions'] {
  const { profile, time } = reader;
  const { edition } = profile;
  const inEffect = permissionsInEffect(profile, time);
  for (const action of reader.all('cp:ruleset/cp:rule').flatMap((rule) => actionsOf(profile, rule))) {
    const name = profile.nameOf(action);
    const own = edition.renamed.get(name);
    if (own) reader.ignored.push({ label: name, value: `${reader.take(action)}: ${edition.name} calls it ${own}` });
    else if (Object.hasOwn(inEffect, name)) reader.take(action);
  }

  const lacking = (name: string): string | undefined => {
    // §10.3.2.7: the second level of the message store counts only under the top level.
    const top = 'allow-store-comms-in-msgstore';
    if (name === 'allow-store-private-comms-in-msgstore') return inEffect[top]?.value ? undefined : top;
    return inEffect[DENIED_WITH[name] ?? '']?.value === false ? DENIED_WITH[name] : undefined;
  };
  return Object.fromEntries(
    Object.entries(inEffect).map(([name, permission]): [string, ExplainedPermission] => {
      if (!readsPermission(edition, name))
        return [name, { ...permission, note: `not of ${edition.name}, so clients may ignore it` }];
      const needed = permission.value ? lacking(name) : undefined;
      return [name, needed ? { ...permission, idle: true, note: `it needs ${needed}` } : permission];
    }),
  );
}

/** The rules that have conditions: for whom and when each holds, and what it states if that can come or go. */
export function explainRules(reader: Reader): Row[] {
  const { profile } = reader;
  return profile.all('cp:ruleset/cp:rule').flatMap((rule) => {
    const conditions = conditionsOf(profile, rule);
    if (conditions.length === 0) return [];
    const applies = reader.counts(rule);
    const lasts = applies && conditions.every((condition) => profile.nameOf(condition) === 'cp:identity');
    const actions = lasts ? [] : actionsOf(profile, rule).filter(({ local }) => local.startsWith('allow-'));
    const stated = (verb: string, value: boolean): string[] => {
      const named = actions.filter((action) => profile.nameOf(action) && toBoolean(reader.take(action)) === value);
      return named.length > 0 ? [`${verb} ${named.map(({ local }) => local).join(', ')}`] : [];
    };
    const when = conditions.map((condition) => conditionInWords(reader, condition)).join(' and ');
    return {
      label: `Rule ${attributeToken(rule, 'id') ?? ''} ${applies ? 'applies' : 'does not apply now'}`,
      value: [when, ...stated('grants', true), ...stated('denies', false)].join('; '),
    };
  });
}

// RFC 4745 §7
function conditionInWords(reader: Reader, condition: XmlElement): string {
  const { profile } = reader;
  const named = (element: XmlElement): string[] => {
    const [id, domain] = ['id', 'domain'].map((name) => attributeToken(element, name));
    return [...(id === undefined ? [] : [id]), ...(domain === undefined ? [] : [`anyone of ${domain}`])];
  };
  const many = (element: XmlElement): string => {
    const except = profile.below(element, 'cp:except').flatMap(named);
    return `${named(element)[0] ?? 'anyone'}${except.length > 0 ? ` but ${except.join(' and ')}` : ''}`;
  };
  switch (profile.nameOf(condition)) {
    case 'cp:identity': {
      const users = profile.below(condition, 'cp:one').flatMap(named);
      return `for ${[...users, ...profile.below(condition, 'cp:many').map(many)].join(' or ') || 'nobody known'}`;
    }
    case 'cp:validity':
      return elementsOf(condition)
        .slice(1)
        .map((bound, index) => `${index > 0 && index % 2 === 0 ? 'or ' : ''}${bound.local} ${reader.take(bound)}`)
        .join(' ');
    case 'cp:sphere':
      return `in the sphere ${attributeToken(condition, 'value') ?? ''}`;
    default:
      return `under <${condition.name}>, which is not understood`;
  }
}
