import { randomUUID } from 'node:crypto';
import type { Caller } from '../../access/caller.js';
import { EditsRefused, type Edit, type Failure } from '../../documents/edit.js';
import { writeMany } from '../../documents/write.js';
import { SERVICES, type Service } from '../../mc/services.js';
import { StoreUnavailable } from '../../runtime/errors.js';
import { inTurns, mapped, type Sequence } from '../../runtime/sequence.js';
import { SpooledList, type Spool } from '../../runtime/spool.js';
import { documentPath } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { changesetIdOf } from '../changesets.js';
import { described, type FindingCount } from '../findings.js';
import type { Fleet } from '../fleet.js';
import { Obstructed, type Job, type Obstacle, type Report } from '../job.js';
import { SHARED_FINDINGS } from '../recheck/shared-findings.js';
import type { Plan, Step } from './plan.js';
import { createSampler, type Sample } from './samples.js';

export interface Writing {
  readonly dryRun?: boolean | undefined;
  readonly message?: string | undefined;
  readonly key?: string | undefined;
}

export interface ChangeResult {
  /** null if nothing was stored. */
  readonly changeset: number | null;
  /** Can be read while the spool is open. */
  readonly changed: Sequence<string>;
  readonly unchanged: number;
  readonly samples: Sample[];
  /** Those that are new. */
  readonly findings: FindingCount[];
  readonly overridden: Obstacle[];
  /** The services that the caller's token does not cover, whether or not they have profiles. */
  readonly outOfScope: Service[];
}

const ATTEMPTS = 3;

const isRace = ({ error }: Failure): boolean =>
  error instanceof Refusal && (error.kind === 'precondition-failed' || error.kind === 'not-found');

/**
 * Stores a plan as one changeset, or throws `Obstructed`. Each edit names the tag that it was made from. If another
 * write gets in between, nothing is stored, and the plan is made again from what that write left.
 */
export async function carryOut(
  fleet: Fleet,
  caller: Caller,
  plan: Plan,
  { dryRun, message, key = randomUUID() }: Writing,
  { report, spool }: Job,
): Promise<ChangeResult> {
  const earlier = await changesetIdOf(fleet.documents.store, caller, key);
  if (earlier) throw new Refusal('precondition-failed', `This key has been stored already, as changeset ${earlier}.`);
  for (let attempt = 1; ; attempt++) {
    try {
      const writing = { dryRun, key, message: message?.trim() || plan.message };
      return await tryOnce(fleet, caller, plan, writing, report, spool);
    } catch (error) {
      if (!(error instanceof EditsRefused)) throw error;
      if (attempt === ATTEMPTS || !error.failures.every(isRace)) throw new Obstructed(error.failures.map(obstacleOf));
      spool.empty();
    }
  }
}

async function tryOnce(
  fleet: Fleet,
  caller: Caller,
  { pages, overrides, action }: Plan,
  { dryRun, ...changeset }: Writing & { key: string; message: string },
  report: Report,
  spool: Spool,
): Promise<ChangeResult> {
  const edits = new SpooledList<Edit & Pick<Step, 'findings'>>(spool);
  const [overridden, blocking]: [Obstacle[], Obstacle[]] = [[], []];
  const sampler = createSampler(fleet);
  let unchanged = 0;
  for await (const page of pages()) {
    unchanged += page.unchanged;
    for (const obstacle of page.obstacles) (overrides.includes(obstacle.kind) ? overridden : blocking).push(obstacle);
    // It goes on, so that one refusal names all that stands in the way.
    for (const step of blocking.length > 0 ? [] : page.steps) {
      edits.push({ findings: step.findings, ...step.edit });
      if (dryRun) await sampler.offer(step);
    }
  }
  if (blocking.length > 0) throw new Obstructed(blocking);

  const onProgress = (done: number, total: number): void =>
    report(done < total || dryRun ? { step: 'checking', done, total } : { step: 'storing', done: 0, total });
  onProgress(0, edits.length);
  const outcomes = await writeMany(fleet.documents, caller, edits, spool, { action, dryRun, changeset, onProgress });

  const fresh = new Map<string, number>();
  let index = 0;
  for await (const some of inTurns(outcomes)) {
    for (const { findingIds } of some) {
      const known = findingIds.length > 0 ? edits.at(index)?.findings : undefined;
      for (const id of findingIds)
        if (known?.includes(id) === false && !SHARED_FINDINGS.includes(id)) fresh.set(id, (fresh.get(id) ?? 0) + 1);
      index++;
    }
  }
  const isStored = !dryRun && edits.length > 0;
  return {
    changeset: isStored ? await numberOf(fleet, caller, changeset.key) : null,
    changed: mapped(edits, ({ address }) => documentPath(address)),
    unchanged,
    samples: sampler.samples(),
    findings: described([...fresh].map(([id, count]) => ({ id, documents: count, profiles: count }))),
    overridden,
    outOfScope: SERVICES.filter((service) => !caller.scopes.includes(service)),
  };
}

async function numberOf({ documents }: Fleet, caller: Caller, key: string): Promise<number> {
  const id = await changesetIdOf(documents.store, caller, key).catch(() => undefined);
  if (id) return id;
  throw new StoreUnavailable('The change is stored, but its number could not be read, so that outcome is unknown.');
}

function obstacleOf(failure: Failure): Obstacle {
  const message = isRace(failure) ? 'Someone else is changing it just now. Try again.' : failure.error.message;
  return { subject: documentPath(failure.address), kind: 'failed', message };
}
