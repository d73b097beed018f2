import { quote } from '../../../xcap/refusal.js';
import { elementsAt } from '../../../xml/path.js';
import { attributeOf, childrenNamed, collapse, elementsOf, tokenOf } from '../../../xml/tree.js';
import type { Rule } from '../../lenient/rule.js';
import { ON_NETWORK, resourcePriorityRules } from './resource-priorities.js';
import { CLAUSE, numbersIn } from './rule.js';

const PARAMETERS = 'service-configuration-params';
const SECTIONS = ['common', 'on-network', 'off-network'];
// RFC 1123 §2.1
const DOMAIN_NAME = /^(?=.{1,254}$)(?:(?!-)[a-z\d-]{1,63}(?<!-)(?:\.|$))+$/i;
const DURATION = /^-?P[\d.YMDTHS]*\d[YMDHS]$/;
// The only elements whose valid value can look like a duration and not be one.
const FREE_TEXT = /^(?:display-name|uri-entry|functional-alias|ns-entry|resource-priority-\w+)$/;

/** For all three services. The ranges are known of MCPTT, and hold for the others by analogy. */
export const serviceRules: readonly Rule[] = [
  {
    id: 'service-sections',
    title: 'The service configuration is empty, or has a section twice',
    cure: 'Give at least one of <common>, <on-network> and <off-network>, and none twice.',
    clause: CLAUSE,
    check(root, raise) {
      const [parameters] = childrenNamed(root, PARAMETERS);
      if (!parameters) {
        raise(root, `<${root.local}> lacks <${PARAMETERS}>.`);
        return;
      }
      const sections = SECTIONS.map((name) => childrenNamed(parameters, name));
      if (sections.flat().length === 0) raise(parameters, `<${PARAMETERS}> has no section.`);
      for (const [, second] of sections) if (second) raise(second, `There is more than one <${second.local}>.`);
    },
  },
  {
    id: 'service-domain',
    title: "The service's domain is no domain name",
    cure: 'Give a domain name, such as example.org.',
    clause: CLAUSE,
    check(root, raise) {
      for (const parameters of childrenNamed(root, PARAMETERS)) {
        const domain = attributeOf(parameters, 'domain')?.value;
        if (domain !== undefined && !DOMAIN_NAME.test(collapse(domain)))
          raise(parameters, `The domain is ${quote(domain)}.`);
      }
    },
  },
  {
    id: 'duration-in-seconds',
    title: 'A duration is not given in seconds',
    cure: 'Give seconds alone, such as PT90S.',
    clause: CLAUSE,
    check(root, raise) {
      for (const element of elementsOf(root)) {
        if (element.children.length > 0 || element.namespace !== root.namespace) continue;
        const value = tokenOf(element);
        if (DURATION.test(value) && !/^PT[\d.]+S$/.test(value) && !FREE_TEXT.test(element.local))
          raise(element, `<${element.local}> is ${quote(value)}.`);
      }
    },
  },
  ...resourcePriorityRules,
  numbersIn(
    'per-packet-priority',
    'A ProSe per-packet priority is out of range',
    `${PARAMETERS}/off-network/default-prose-per-packet-priority/*`,
    [1, 8],
  ),
  numbersIn(
    'default-pqi',
    'A default PQI is none of the standard ones',
    `${PARAMETERS}/off-network/default-pqi/*`,
    [21, 26],
    [55, 61],
    [90, 93],
  ),
];

export const fileAvailability: Rule = {
  id: 'file-availability',
  title: 'MCData has no default file availability',
  cure: 'Add <default-file-availability> to the <file-availability> of <on-network>.',
  clause: CLAUSE,
  check(root, raise) {
    const [parameters] = childrenNamed(root, PARAMETERS);
    if (parameters && elementsAt(root, `${ON_NETWORK}/file-availability/default-file-availability`).length === 0)
      raise(parameters, 'Nothing says how long a file stays available.');
  },
};
