import { normalizeXui } from '../../xcap/address.js';
import { quote } from '../../xcap/refusal.js';
import { routesOf, targetsOf } from '../emergency-routes.js';
import { groupsIn, implicitGroupsIn, networksOf, PARALLEL_LISTS, parallelItems, type Entry } from '../entries.js';
import { attributeToken, toInteger } from '../profile.js';
import { semantics, type FindingRule } from './rule.js';

const idsOf = (entries: readonly Entry[]): Set<string> => new Set(entries.map(({ uri }) => normalizeXui(uri)));

// An empty ID has a finding of its own.
const strangers = (entries: readonly Entry[], known: ReadonlySet<string>): Entry[] =>
  entries.filter(({ uri }) => uri && !known.has(normalizeXui(uri)));

/** Cross-checks of the user's groups, and of what refers to them. */
export const groupRules: readonly FindingRule[] = [
  {
    id: 'parallel-list-length',
    summary: 'a list of servers or priorities is not as long as the list of groups that it runs beside',
    clause: semantics,
    check(profile, raise) {
      for (const network of networksOf(profile)) {
        const groups = profile.below(network, 'MCPTTGroupInfo/entry').length;
        for (const path of Object.values(PARALLEL_LISTS)) {
          const items = parallelItems(profile, network, path);
          const list = items[0]?.parent;
          if (!list || items.length === groups) continue;
          raise(
            list,
            `<${list.local}> has ${items.length} items for ${groups} groups, and they are matched by position. Give one per group.`,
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
      const networks = profile.all('./OnNetwork');
      const known = idsOf(networks.flatMap((network) => groupsIn(profile, network)));
      const implicit = networks.flatMap((network) => implicitGroupsIn(profile, network));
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
      const known = idsOf(networksOf(profile).flatMap((network) => groupsIn(profile, network)));
      for (const route of routesOf(profile)) {
        if (route.to !== 'group') continue;
        for (const { element, uri } of strangers(targetsOf(profile, route), known)) {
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
      for (const network of profile.all('./OnNetwork')) {
        const name = ['MaxAffiliationsN2', 'MaxAffiliationsNc2', 'MaxAffiliations'].find((path) =>
          profile.value(path, network),
        );
        const most = toInteger(name && profile.value(name, network)) ?? Infinity;
        const implicit = implicitGroupsIn(profile, network);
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
      for (const network of networksOf(profile)) {
        for (const list of [groupsIn(profile, network), implicitGroupsIn(profile, network)]) {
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
      for (const route of routesOf(profile)) {
        for (const { element } of targetsOf(profile, route)) {
          const info = attributeToken(element, 'entry-info');
          if (info === undefined || route.fixed.includes(info) || route.chosen.includes(info)) continue;
          const cure = [route.fixed[0], route.chosen[0]].join(' or ');
          raise(element, `entry-info ${quote(info)} means nothing for the ${route.label.toLowerCase()}. Use ${cure}.`);
        }
      }
    },
  },
];
