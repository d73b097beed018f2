import { scanStored } from '../../documents/trees.js';
import { meantProfile } from '../../mc/profile/model/meant.js';
import { applyEdits, type ProfileEdit } from '../../mc/profile/edits/edit.js';
import { lostTargets } from '../../mc/profile/edits/lost-targets.js';
import type { Summary } from '../../mc/verdict.js';
import { messageOf } from '../../runtime/errors.js';
import type { StoredBody } from '../../store/fleet/profiles.js';
import { bodyIn } from '../bodies.js';
import { serviceOf } from '../scope.js';

export interface EditCall {
  readonly profiles: readonly StoredBody[];
  readonly edits: readonly ProfileEdit[];
  readonly time: number;
}

export type Edited =
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'failed'; readonly cause: string }
  | { readonly kind: 'changed'; readonly body: Uint8Array; readonly lost: readonly string[] };

const encoder = new TextEncoder();

export function editProfiles({ profiles, edits, time }: EditCall): Edited[] {
  return profiles.map((stored): Edited => {
    try {
      const { edition } = JSON.parse(stored.summary) as Summary;
      const body = bodyIn(stored);
      if (!body) return { kind: 'failed', cause: 'someone else is changing it just now; try again' };
      const before = meantProfile(scanStored(body), serviceOf(stored.auid), edition);
      if (!before) return { kind: 'failed', cause: 'it is no user profile of a known edition' };
      const after = applyEdits(before, edits, time);
      if (after === before) return { kind: 'unchanged' };
      return { kind: 'changed', body: encoder.encode(after.root.source.text), lost: lostTargets(before, after, time) };
    } catch (error) {
      return { kind: 'failed', cause: messageOf(error) };
    }
  });
}
