import { quote } from '../../../../xcap/refusal.js';
import type { Member } from '../../../usage.js';
import type { Finding } from '../../../verdict.js';
import { EDITIONS } from '../../editions/editions.js';

const UNNUMBERED = new Set<string | undefined>(EDITIONS.flatMap(({ name, numbered }) => (numbered ? [] : name)));

interface CollectionRule {
  readonly id: string;
  readonly clause: string;
  readonly check: (member: Member, others: readonly Member[]) => string | undefined;
}

export const collectionRules: readonly CollectionRule[] = [
  {
    id: 'repeated-profile-index',
    clause: 'TS 24.484 §9.3.2.7',
    check({ summary: { index } }, others) {
      const twin = index === undefined ? undefined : others.find(({ summary }) => summary.index === index);
      return twin && `${quote(twin.name)} has the same user-profile-index. Give each profile its own.`;
    },
  },
  {
    id: 'none-preselected',
    clause: 'TS 24.484 §9.3.2.6',
    check(member, others) {
      // Only an edition that numbers its profiles has a pre-selection.
      const all = [member, ...others].filter(({ summary }) => !UNNUMBERED.has(summary.edition));
      if (all.length < 2 || all.some(({ summary }) => summary.preselected)) return undefined;
      return `The user has ${all.length} profiles and none is pre-selected. Add <Pre-selected-indication/> to one.`;
    },
  },
];

/** These concern a document as a whole, so they stand at its root and its first line. */
export function collectionFindings(member: Member, others: readonly Member[]): Finding[] {
  if (others.length === 0) return [];
  return collectionRules.flatMap(({ id, clause, check }) => {
    const message = check(member, others);
    return message ? { id, line: 1, selector: '*', clause, message } : [];
  });
}
