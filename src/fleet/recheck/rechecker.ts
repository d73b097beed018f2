import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Context } from '../../documents/context.js';
import { messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { beginRechecks, readRechecks, repeatRechecks, type Recheck } from '../../store/fleet/rechecks.js';
import { recheckPage } from './recheck-page.js';
import { refreshShared } from './shared-findings.js';

/** Keeps the summaries of stored documents, and so their findings, true to the rules. */
export interface Rechecker {
  /** Some summaries still follow earlier rules. */
  isRunning(): Promise<boolean>;
  /** Brings the findings that span a user's profiles up to the last write. */
  settle(): Promise<void>;
  close(): Promise<void>;
}

const [RETRY_MS, RETRY_AFTER_FAULT_MS] = [2000, 60_000];
const FAREWELL_MS = 1000;

/** If the store's summaries follow other rules than `fingerprint`, makes them anew in the background. */
export function startRechecker(context: Context, fingerprint: Promise<string>, log: Logger): Rechecker {
  const { store, usages } = context;
  const stop = new AbortController();
  let begun: Promise<void> | undefined;
  let running: Promise<void> | undefined;
  let hasBegun = false;
  let settled: Promise<number | undefined> = Promise.resolve(undefined);

  const underOtherRules = async (): Promise<string[]> => {
    const [rules, rechecks] = await Promise.all([fingerprint, readRechecks(store.sql)]);
    const current = rechecks.filter((recheck) => recheck.rules === rules).map(({ auid }) => auid);
    return usages.stored.map(({ auid }) => auid).filter((auid) => !current.includes(auid));
  };

  const register = async (isEmpty: boolean): Promise<void> => {
    const stale = await underOtherRules();
    if (stale.length > 0) await beginRechecks(store.sql, stale, await fingerprint, isEmpty);
    hasBegun = true;
  };

  const begin = (): Promise<void> =>
    (begun ??= store
      .lastSequence()
      .then((sequence) => register(sequence === 0))
      .catch((error: unknown) => {
        begun = undefined;
        throw error;
      }));

  const unfinished = async (): Promise<Recheck[]> =>
    (await readRechecks(store.sql)).filter(({ auid, xui }) => xui !== null && usages.find(auid)?.check);

  const run = async (): Promise<void> => {
    await begin();
    const rules = await fingerprint;
    for (let pages = 0; !stop.signal.aborted; pages++) {
      const [recheck] = (await unfinished()).filter((one) => one.rules === rules);
      const usage = recheck && usages.find(recheck.auid);
      if (pages > 0 && !usage) log.info('stored documents rechecked');
      if (!usage) return;
      if (pages === 0) log.info('the rules have changed; rechecking stored documents');
      await recheckPage(context, usage, recheck);
    }
  };

  const runToTheEnd = async (): Promise<void> => {
    for (let isDone = false; !isDone && !stop.signal.aborted;) isDone = await run().then(() => true, pauseAfter);
  };

  const pauseAfter = async (error: unknown): Promise<false> => {
    const isFault = !(error instanceof StoreUnavailable) && !stop.signal.aborted;
    if (isFault) log.error({ cause: messageOf(error) }, 'recheck failed');
    await sleep(isFault ? RETRY_AFTER_FAULT_MS : RETRY_MS, undefined, { signal: stop.signal }).catch(() => undefined);
    return false;
  };

  const resume = (): void => {
    running ??= runToTheEnd().finally(() => (running = undefined));
  };
  resume();

  // In a rolling upgrade, this node has gone on writing by the old rules behind the back of the new ones' recheck.
  const handOver = async (): Promise<void> => {
    await running;
    const superseded = hasBegun ? await underOtherRules() : [];
    if (superseded.length > 0) await repeatRechecks(store.sql, superseded);
  };

  return {
    async isRunning() {
      await begin();
      const isUnfinished = (await unfinished()).length > 0;
      // A node that has left may have started it over.
      if (isUnfinished) resume();
      return isUnfinished;
    },
    async settle() {
      const next = settled.then(async (since) => {
        const sequence = await store.lastSequence();
        if (sequence !== since) await refreshShared(context, since);
        return sequence;
      });
      settled = next.catch(() => undefined);
      await next;
    },
    async close() {
      stop.abort();
      await Promise.race([handOver().catch(() => undefined), sleep(FAREWELL_MS, undefined, { ref: false })]);
    },
  };
}
