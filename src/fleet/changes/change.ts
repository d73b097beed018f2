import type { Caller } from '../../access/caller.js';
import type { Summary } from '../../mc/verdict.js';
import { slices } from '../../runtime/sequence.js';
import { bodiesOf, type StoredBody } from '../../store/fleet/profiles.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { asBuffer } from '../../xml/encoding.js';
import { isInPage, withBodies } from '../bodies.js';
import type { Fleet } from '../fleet.js';
import type { Job, Obstacle } from '../job.js';
import { addressOf, overlapping } from '../pages.js';
import { inOrder, select, type Selection } from '../selection.js';
import { carryOut, type ChangeResult, type Writing } from './carry-out.js';
import { arranged, describeEdits, type FleetEdit } from './edits.js';
import type { Planned, Step } from './plan.js';

export interface ChangeRequest extends Writing {
  readonly selection: Selection;
  readonly edits: readonly FleetEdit[];
  readonly force?: boolean | undefined;
  readonly skipUnknown?: boolean | undefined;
  /** How many profiles one change may alter. */
  readonly limit: number;
}

// Small, because a page's bodies pass through the thread that answers radios.
const PROFILES_PER_PAGE = 64;

/** Edits every selected profile, all or nothing. */
export function change(fleet: Fleet, caller: Caller, request: ChangeRequest, job: Job): Promise<ChangeResult> {
  const { report } = job;
  const edits = arranged(request.edits);
  const overrides: Obstacle['kind'][] = [];
  if (request.force) overrides.push('emergency');
  if (request.skipUnknown) overrides.push('unknown');

  async function* pages(): AsyncGenerator<Planned> {
    const { conditions, addresses, unknown } = await select(fleet, caller, request.selection, report);
    const message = 'There is no such profile that you can see.';
    yield { steps: [], unchanged: 0, obstacles: unknown.map((subject) => ({ subject, kind: 'unknown', message })) };
    const [time, total] = [Date.now(), addresses.length];
    const { store } = fleet.documents;
    // The work on large profiles waits until its page is asked for.
    const begin = async (some: Address[]): Promise<Planned | StoredBody[]> => {
      const profiles = inOrder(some, await bodiesOf(store.sql, conditions, some));
      return profiles.every(isInPage) ? planPage(fleet, profiles, edits, time) : profiles;
    };
    let [done, changed] = [0, 0];
    const counted = (page: Planned): Planned => {
      report({ step: 'editing', done, total });
      if ((changed += page.steps.length) <= request.limit) return page;
      const cause = `A change alters at most ${request.limit} profiles (limits.batchDocuments), so nothing was stored.`;
      throw new Refusal('too-large', `${cause} Select fewer.`);
    };
    for await (const page of overlapping(slices(addresses, PROFILES_PER_PAGE), begin)) {
      done = Math.min(total, done + PROFILES_PER_PAGE);
      if (!Array.isArray(page)) yield counted(page);
      else for await (const one of withBodies(store, page)) yield counted(await planPage(fleet, one, edits, time));
    }
  }
  return carryOut(fleet, caller, { pages, overrides, action: 'change', message: describeEdits(edits) }, request, job);
}

async function planPage(
  { worker }: Fleet,
  profiles: readonly StoredBody[],
  edits: readonly FleetEdit[],
  time: number,
): Promise<Planned> {
  const results = await worker.call('edit', { profiles, edits, time }, Math.max(...profiles.map(({ size }) => size)));
  const planned = { steps: [] as Step[], unchanged: 0, obstacles: [] as Obstacle[] };
  profiles.forEach((profile, index) => {
    const result = results[index];
    const obstruct = (kind: Obstacle['kind'], message: string): number =>
      planned.obstacles.push({ subject: documentPath(profile), kind, message });
    if (result?.kind === 'failed') obstruct('failed', result.cause);
    if (result?.kind === 'unchanged') planned.unchanged++;
    if (result?.kind !== 'changed') return;
    if (result.lost.length > 0) obstruct('emergency', result.lost.join(' '));
    const { edition = '', findings } = JSON.parse(profile.summary) as Summary;
    planned.steps.push({
      edit: { address: addressOf(profile), body: asBuffer(result.body), precondition: { ifMatch: [profile.etag] } },
      findings: findings ?? [],
      kind: `${profile.auid} ${edition}`,
    });
  });
  return planned;
}
