import { quote } from '../../../xcap/refusal.js';
import { elementsAt, tokenAt } from '../../../xml/path.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import type { Rule } from '../../lenient/rule.js';
import { CLAUSE } from './rule.js';

export const ON_NETWORK = 'service-configuration-params/on-network';

/** From the highest down. */
export const RESOURCE_PRIORITIES = ['emergency', 'imminent-peril', 'normal'].map((kind) => `${kind}-resource-priority`);

// RFC 8101. Its values compare without case, as all of Resource-Priority do (RFC 4412).
const PARTS = { 'resource-priority-namespace': /^mcptt[pq]$/i, 'resource-priority-priority': /^(?:\d|1[0-5])$/ };

/** Those that an `<on-network>` states, from the highest down. MCData keeps them among its extensions. */
export function resourcePriorities(network: XmlElement): XmlElement[] {
  return RESOURCE_PRIORITIES.flatMap((name) => [
    ...elementsAt(network, name),
    ...elementsAt(network, `anyExt/${name}`),
  ]);
}

export const resourcePriorityRules: readonly Rule[] = [
  {
    id: 'resource-priority',
    title: 'A resource priority is none of RFC 8101',
    cure: 'Give the namespace mcpttp or mcpttq, and a priority from 0 to 15.',
    clause: CLAUSE,
    check(root, raise) {
      for (const priority of elementsAt(root, ON_NETWORK).flatMap(resourcePriorities)) {
        for (const [name, form] of Object.entries(PARTS)) {
          for (const part of elementsAt(priority, name))
            if (!form.test(tokenOf(part))) raise(part, `<${name}> of <${priority.local}> is ${quote(tokenOf(part))}.`);
        }
      }
    },
  },
  {
    id: 'resource-priority-order',
    title: 'A less urgent call has a higher resource priority',
    cure: 'Order them so: emergency, then imminent peril, then normal.',
    clause: CLAUSE,
    check(root, raise) {
      const level = (priority: XmlElement): number => Number(tokenAt(priority, 'resource-priority-priority') || NaN);
      for (const priorities of elementsAt(root, ON_NETWORK).map(resourcePriorities)) {
        priorities.forEach((lower, index) => {
          const higher = priorities[index - 1];
          if (higher && higher.local !== lower.local && level(lower) > level(higher))
            raise(lower, `<${lower.local}> is ${level(lower)}, above the ${level(higher)} of <${higher.local}>.`);
        });
      }
    },
  },
];
