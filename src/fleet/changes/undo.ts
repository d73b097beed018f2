import type { Caller } from '../../access/caller.js';
import { documentsToUndo, type UndoRow } from '../../store/fleet/changesets.js';
import { documentPath } from '../../xcap/address.js';
import { bodyIn, withBodies } from '../bodies.js';
import { isSameContent, requireChangeset } from '../changesets.js';
import type { Fleet } from '../fleet.js';
import type { Job, Obstacle } from '../job.js';
import { addressOf, pagesOf } from '../pages.js';
import { scopeOf } from '../scope.js';
import { carryOut, type ChangeResult, type Writing } from './carry-out.js';
import type { Plan, Planned, Step } from './plan.js';

export interface UndoRequest extends Writing {
  readonly changeset: number;
  readonly skipChanged?: boolean | undefined;
}

const DOCUMENTS_PER_PAGE = 128;

/** Restores the bytes from before a changeset, as a new one, in those of its documents that the caller sees. */
export async function undo(fleet: Fleet, caller: Caller, request: UndoRequest, job: Job): Promise<ChangeResult> {
  const [{ store }, scope] = [fleet.documents, scopeOf(fleet.documents, caller)];
  const { id, message, documents: total } = await requireChangeset(fleet, caller, request.changeset);

  async function* pages(): AsyncGenerator<Planned> {
    let done = 0;
    for await (const page of pagesOf(DOCUMENTS_PER_PAGE, (window) => documentsToUndo(store.sql, scope, id, window))) {
      for await (const rows of withBodies(store, page)) {
        const planned = rows.map(reversalOf);
        const obstacles = planned.filter((one) => 'subject' in one);
        job.report({ step: 'editing', done: (done += rows.length), total });
        yield { steps: planned.filter((one) => 'edit' in one), unchanged: obstacles.length, obstacles };
      }
    }
  }
  const plan: Plan = {
    pages,
    overrides: request.skipChanged ? ['changed', 'not-kept'] : [],
    action: `undo changeset ${id}`,
    message: `Undo changeset ${id}: ${message}`.slice(0, 1000).toWellFormed(),
  };
  return carryOut(fleet, caller, plan, request, job);
}

function reversalOf(row: UndoRow): Step | Obstacle {
  const { etag, previous_etag: previous, current_etag: current } = row;
  const body = bodyIn(row);
  if (!isSameContent(etag, current)) {
    const since = current === null ? 'It has been deleted since.' : 'It has changed since.';
    const message = isSameContent(previous, current) ? 'It has changed since, back to what it was before.' : since;
    return { subject: documentPath(row), kind: 'changed', message };
  }
  if (previous !== null && !body) {
    const message = `Its revision ${row.revision - 1} is no longer kept (limits.revisions).`;
    return { subject: documentPath(row), kind: 'not-kept', message };
  }
  const precondition = current === null ? { ifNoneMatch: ['*'] } : { ifMatch: [current] };
  return {
    edit: { address: addressOf(row), body, precondition },
    kind: row.auid,
  };
}
