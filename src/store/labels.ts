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
  group: ({ groups = [] }) => groups.flatMap(({ uri }) => uri || []),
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

const SAME: Relabelling = { added: [], removed: [] };

/** From one stored summary to the next; either is absent where the document is. */
export function relabel(xui: string, before: string | undefined, after: string | undefined): Relabelling {
  if (before === after) return SAME;
  const [old, next] = [labelsIn(xui, before), labelsIn(xui, after)];
  return { added: [...next].filter((one) => !old.has(one)), removed: [...old].filter((one) => !next.has(one)) };
}

function labelsIn(xui: string, summary = '{}'): Set<string> {
  return labelsOf(xui, JSON.parse(summary) as Summary);
}
