import { joined } from '../../../../runtime/joined.js';
import { normalizeXui } from '../../../../xcap/address.js';
import { quote } from '../../../../xcap/refusal.js';
import { emergencyGroups, routed, usagesOf } from '../../model/emergency-routes.js';
import { networks, parallelItems, type Entry, type Network } from '../../model/entries.js';
import { attributeToken, toInteger } from '../../model/profile.js';
import { semantics, type CrossCheck } from './rule.js';

function groupIds(within: readonly Network[]): Set<string> {
  const ids = new Set<string>();
  for (const { groups } of within) for (const { uri } of groups) ids.add(normalizeXui(uri));
  return ids;
}

// An empty ID has a finding of its own.
const strangers = (entries: readonly Entry[], known: ReadonlySet<string>): Entry[] =>
  entries.filter(({ uri }) => uri && !known.has(normalizeXui(uri)));

/** Cross-checks of the user's groups, and of what refers to them. */
export const groupRules: readonly CrossCheck[] = [
  {
    id: 'parallel-list-length',
    clause: semantics,
    check(profile, raise) {
      for (const { element, groups } of networks(profile)) {
        for (const path of Object.values(profile.edition.groups.parallel)) {
          const items = parallelItems(profile, element, path);
          const [first] = items;
          if (!first?.parent || items.length === groups.length) continue;
          const list = first.parent.local === 'anyExt' ? first : first.parent;
          raise(
            list,
            `<${list.local}> has ${items.length} items for ${groups.length} groups, and they are matched by position. Give one per group.`,
          );
        }
      }
    },
  },
  {
    id: 'unknown-implicit-group',
    clause: semantics,
    check(profile, raise) {
      const known = groupIds(networks(profile).filter(({ on }) => on));
      const implicit = joined(networks(profile), (network) => network.implicit);
      for (const { element, uri } of strangers(implicit, known)) {
        raise(
          element,
          `The implicit affiliation ${quote(uri)} is not among the user's on-network groups. Add the group, or remove this entry.`,
        );
      }
    },
  },
  {
    id: 'unknown-emergency-group',
    clause: semantics,
    check(profile, raise) {
      const known = groupIds(networks(profile));
      for (const { route, target } of emergencyGroups(profile)) {
        for (const { element, uri } of strangers([target], known)) {
          raise(
            element,
            `The ${route.label.toLowerCase()} goes to ${quote(uri)}, which is not among the user's groups. Add the group, or name another.`,
          );
        }
      }
    },
  },
  {
    id: 'too-many-implicit-affiliations',
    clause: semantics,
    check(profile, raise) {
      for (const { element: network, implicit } of networks(profile)) {
        if (implicit.length === 0) continue;
        const name = ['MaxAffiliationsN2', 'MaxAffiliationsNc2', 'MaxAffiliations'].find((path) =>
          profile.value(path, network),
        );
        const most = toInteger(name && profile.value(name, network)) ?? Infinity;
        const excess = implicit[most];
        if (excess)
          raise(
            excess.element,
            `There are ${implicit.length} implicit affiliations, but <${name ?? ''}> is ${most}. Raise it, or remove some.`,
          );
      }
    },
  },
  {
    id: 'repeated-group',
    clause: semantics,
    check(profile, raise) {
      for (const { groups, implicit } of networks(profile)) {
        for (const list of [groups, implicit]) {
          const seen = new Set<string>();
          for (const { element, uri } of list) {
            const id = normalizeXui(uri);
            if (id && seen.has(id)) raise(element, `The group ${quote(uri)} is listed twice. Remove one.`);
            seen.add(id);
          }
        }
      }
    },
  },
  {
    id: 'misplaced-entry-info',
    clause: semantics,
    check(profile, raise) {
      for (const { route, targets } of profile.once(routed)) {
        for (const { element } of targets) {
          const info = attributeToken(element, 'entry-info');
          if (info === undefined || usagesOf(route).includes(info)) continue;
          const cure = [route.fixed[0], route.chosen[0]].join(' or ');
          raise(element, `entry-info ${quote(info)} means nothing for the ${route.label.toLowerCase()}. Use ${cure}.`);
        }
      }
    },
  },
];
