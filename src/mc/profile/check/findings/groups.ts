import { normalizeXui } from '../../../../xcap/address.js';
import { quote } from '../../../../xcap/refusal.js';
import { routed } from '../../model/emergency-routes.js';
import { networks, PARALLEL_LISTS, parallelItems, type Entry, type Network } from '../../model/entries.js';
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
    summary: 'a list of servers or priorities is not as long as the list of groups that it runs beside',
    clause: semantics,
    check(profile, raise) {
      if (profile.edition.name !== 'rel16') return;
      for (const { element, groups } of networks(profile)) {
        for (const path of Object.values(PARALLEL_LISTS)) {
          const items = parallelItems(profile, element, path);
          const list = items[0]?.parent;
          if (!list || items.length === groups.length) continue;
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
    summary: "an implicit affiliation is not among the user's on-network groups",
    clause: semantics,
    check(profile, raise) {
      const known = groupIds(networks(profile).filter(({ on }) => on));
      const implicit = networks(profile).flatMap((network) => network.implicit);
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
    summary: "an emergency call or alert goes to a group that is not among the user's",
    clause: semantics,
    check(profile, raise) {
      const known = groupIds(networks(profile));
      for (const { route, targets } of profile.once(routed)) {
        if (route.to !== 'group') continue;
        for (const { element, uri } of strangers(targets, known)) {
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
    summary: 'there are more implicit affiliations than the user may have affiliations (N2)',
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
    summary: 'a group stands twice in one list',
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
    summary: 'an emergency target has an `entry-info` that belongs to another kind of target',
    clause: semantics,
    check(profile, raise) {
      for (const { route, targets } of profile.once(routed)) {
        for (const { element } of targets) {
          const info = attributeToken(element, 'entry-info');
          if (info === undefined || route.fixed.includes(info) || route.chosen.includes(info)) continue;
          const cure = [route.fixed[0], route.chosen[0]].join(' or ');
          raise(element, `entry-info ${quote(info)} means nothing for the ${route.label.toLowerCase()}. Use ${cure}.`);
        }
      }
    },
  },
];
