// Labels are the exact, indexed form of a summary. Each commit keeps those of the existing documents.
import { hash } from 'node:crypto';
import type { Summary } from '../mc/verdict.js';
import { normalizeXui } from '../xcap/address.js';

const VALUES = {
  user: ({ user }) => (user ? [user] : []),
  // Every profile has this one, also if it names none.
  organisation: ({ edition, organisation = '' }) => (edition || organisation ? [organisation] : []),
  status: ({ enabled }) => (enabled === false ? ['disabled'] : []),
  group: ({ groups = [] }) => groups.flatMap(({ uri }) => uri || []),
  emergency: ({ emergencyGroups = [] }) => emergencyGroups,
  finding: ({ findings = [] }) => findings,
  'group-id': ({ groupId }) => (groupId ? [groupId] : []),
} satisfies Record<string, (summary: Summary) => readonly string[]>;

export type LabelKind = keyof typeof VALUES;

const KINDS = Object.keys(VALUES) as LabelKind[];
const OF_URIS: readonly LabelKind[] = ['user', 'group', 'emergency', 'group-id'];
// An entry of a PostgreSQL index has at most 2,704 bytes, and the address takes its share.
const LONGEST = 200;

/** Such as `group:sip:fire@example.org`. */
export function label(kind: LabelKind, value: string): string {
  const text = OF_URIS.includes(kind) ? normalizeXui(value) : value;
  const short =
    text.length > LONGEST ? `${text.slice(0, LONGEST - 20).toWellFormed()}…${hash('sha256', text).slice(0, 16)}` : text;
  return `${kind}:${short}`;
}

/** The labels of a kind are those from the first text up to, and without, the second. */
export function labelRange(kind: LabelKind): [string, string] {
  return [`${kind}:`, `${kind};`];
}

export function labelsOf(summary: Summary): Set<string> {
  const labels = new Set<string>();
  for (const kind of KINDS) for (const value of VALUES[kind](summary)) labels.add(label(kind, value));
  return labels;
}

export interface Relabelling {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

const SAME: Relabelling = { added: [], removed: [] };

/** From one stored summary to the next; either is absent where the document is. */
export function relabel(before: string | undefined, after: string | undefined): Relabelling {
  if (before === after) return SAME;
  const [old, next] = [labelsIn(before), labelsIn(after)];
  return { added: [...next].filter((one) => !old.has(one)), removed: [...old].filter((one) => !next.has(one)) };
}

function labelsIn(summary = '{}'): Set<string> {
  return labelsOf(JSON.parse(summary) as Summary);
}
