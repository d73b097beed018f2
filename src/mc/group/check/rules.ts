import { quote } from '../../../xcap/refusal.js';
import { elementsAt } from '../../../xml/path.js';
import { attributeOf, childrenNamed, collapse, tokenOf } from '../../../xml/tree.js';
import { userKey } from '../../identity.js';
import type { FindingRow, Rule } from '../../lenient/rule.js';

const GROUP_INFO = 'urn:3gpp:ns:mcpttGroupInfo:1.0';
const clause = 'TS 24.481, second-hand';

export const groupSchema: FindingRow = {
  id: 'group-schema',
  title: 'The group document breaks its schema',
  cure: 'Correct the element that is named; a strict client refuses the document.',
  clause,
};

export const groupRules: readonly Rule[] = [
  {
    id: 'repeated-member',
    title: 'A member stands twice in the group',
    cure: 'Merge the entries.',
    clause,
    check(root, raise) {
      const entries = elementsAt(root, 'list-service/list/entry');
      const idsOf = (name: string): typeof entries =>
        entries.flatMap((entry) => childrenNamed(entry, name, GROUP_INFO));
      for (const members of [entries, idsOf('mcvideo-mcvideo-id'), idsOf('mcdata-mcdata-id')]) {
        const seen = new Set<string>();
        for (const member of members) {
          const uri = collapse(attributeOf(member, 'uri')?.value ?? '');
          const key = userKey(uri);
          if (uri && seen.has(key)) raise(member, `${quote(uri)} is a member already.`);
          seen.add(key);
        }
      }
    },
  },
  {
    id: 'invitation-without-duration',
    title: 'The group invites its members, and has no maximum duration',
    cure: 'Add <on-network-maximum-duration>.',
    clause,
    check(root, raise) {
      for (const group of childrenNamed(root, 'list-service')) {
        const [invites] = childrenNamed(group, 'on-network-invite-members', GROUP_INFO);
        if (!invites || childrenNamed(group, 'on-network-maximum-duration', GROUP_INFO).length > 0) continue;
        if (/^(?:true|1)$/.test(tokenOf(invites)))
          raise(invites, 'Members are invited to calls that have no time limit.');
      }
    },
  },
];

export const GROUP_FINDINGS: readonly FindingRow[] = [groupSchema, ...groupRules];
