// Labels are the exact, indexed form of a summary. Each commit keeps those of the existing documents.
import { hash } from 'node:crypto';
import { possibleNumber } from '../mc/identity.js';
import type { Summary } from '../mc/verdict.js';
import { normalizeXui } from '../xcap/address.js';

const VALUES = {
  user: ({ user }) => (user ? [user] : []),
  // Every profile has this one, also if it names none.
  organisation: ({ edition, organisation = '' }) => (edition || organisation ? [organisation] : []),
  status: ({ enabled }) => (enabled === false ? ['disabled'] : []),
  group: ({ groups = [] }) => groups.map(({ uri }) => uri).filter(Boolean),
  emergency: ({ emergencyGroups = [] }) => emergencyGroups,
  finding: ({ findings = [] }) => findings,
  'group-id': ({ groupId }) => (groupId ? [groupId] : []),
} satisfies Record<string, (summary: Summary) => readonly string[]>;

/** `number` is that of a profile's XUI, so that its other spellings can be found. */
export type LabelKind = keyof typeof VALUES | 'number';

const KINDS = Object.keys(VALUES) as (keyof typeof VALUES)[];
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

export function labelsOf(xui: string, summary: Summary): Set<string> {
  const labels = new Set<string>();
  for (const kind of KINDS) for (const value of VALUES[kind](summary)) labels.add(label(kind, value));
  const number = summary.edition && possibleNumber(xui);
  if (number) labels.add(label('number', number));
  return labels;
}

export interface Relabelling {
  readonly added: readonly string[];
  readonly removed: readonly string[];
}

export const SAME_LABELS: Relabelling = { added: [], removed: [] };

/** From one summary to the next; either is absent where the document is. */
export function relabel(xui: string, before: Summary = {}, after: Summary = {}): Relabelling {
  const isKept = (kind: keyof typeof VALUES): boolean => {
    const [old, next] = [VALUES[kind](before), VALUES[kind](after)];
    return old.length === next.length && old.every((value, index) => value === next[index]);
  };
  if (!before.edition === !after.edition && KINDS.every(isKept)) return SAME_LABELS;
  const [old, next] = [labelsOf(xui, before), labelsOf(xui, after)];
  return { added: [...next].filter((one) => !old.has(one)), removed: [...old].filter((one) => !next.has(one)) };
}

/** The labels of a document that has none yet, from its stored summary. */
export function firstLabels(xui: string, summary: string): Relabelling {
  return relabel(xui, undefined, JSON.parse(summary) as Summary);
}
