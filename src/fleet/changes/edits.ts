import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { unknownPermission } from '../../mc/profile/edits/permission-names.js';
import { normalizeXui } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';

// So a new group can take its servers from one that goes, and an emergency target its name from the new group.
const ORDER = ['replace-group', 'add-group', 'emergency-group', 'remove-group', 'permission', 'status'] as const;

/** The edits that make sense for many profiles at once. */
export type FleetEdit = Extract<ProfileEdit, { kind: (typeof ORDER)[number] }>;

/** In the order in which they are applied. Throws for a misspelt permission, and for edits that undo each other. */
export function arranged(edits: readonly FleetEdit[]): FleetEdit[] {
  const decided = new Map<string, { value: unknown; edit: FleetEdit }>();
  for (const edit of edits) {
    const misspelt = edit.kind === 'permission' && unknownPermission(edit.name);
    if (misspelt) throw new Refusal('malformed', misspelt);
    for (const [subject, value] of decisionsOf(edit)) {
      const other = decided.get(subject) ?? { value, edit };
      if (other.value !== value) {
        const both = describeEdits([...new Set([other.edit, edit])]);
        throw new Refusal('malformed', `These edits contradict each other: ${both}. Make them one after the other.`);
      }
      decided.set(subject, other);
    }
  }
  return edits.toSorted((a, b) => ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind));
}

/** The message of a changeset that was given none. */
export function describeEdits(edits: readonly FleetEdit[]): string {
  return edits
    .map(describe)
    .join('; ')
    .replace(/\p{Cc}/gu, ' ')
    .slice(0, 1000)
    .toWellFormed();
}

function decisionsOf(edit: FleetEdit): [subject: string, value: unknown][] {
  const group = (uri: string): string => `group ${normalizeXui(uri)}`;
  switch (edit.kind) {
    case 'add-group':
    case 'remove-group':
      return [[group(edit.uri), edit.kind === 'add-group']];
    case 'replace-group':
      return [
        [`successor of ${group(edit.uri)}`, group(edit.with)],
        [group(edit.with), true],
        // Replacing a group by itself renames it.
        [group(edit.uri), group(edit.uri) === group(edit.with)],
      ];
    case 'emergency-group':
      return [[edit.kind, group(edit.uri)]];
    case 'permission':
      return [[edit.name, edit.value]];
    case 'status':
      return [[edit.kind, edit.enabled]];
  }
}

function describe(edit: FleetEdit): string {
  switch (edit.kind) {
    case 'add-group':
      return `add group ${edit.uri}`;
    case 'remove-group':
      return `remove group ${edit.uri}`;
    case 'replace-group':
      return `replace group ${edit.uri} with ${edit.with}`;
    case 'emergency-group':
      return `emergency group ${edit.uri}`;
    case 'permission':
      return `set ${edit.name}=${String(edit.value)}`;
    case 'status':
      return edit.enabled ? 'enable' : 'disable';
  }
}
