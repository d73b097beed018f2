import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Context } from '../../documents/context.js';
import { messageOf, StoreUnavailable } from '../../runtime/errors.js';
import { beginRechecks, readRechecks, repeatRechecks } from '../../store/fleet/rechecks.js';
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

  const run = async (): Promise<void> => {
    await begin();
    const rules = await fingerprint;
    for (let pages = 0; !stop.signal.aborted; pages++) {
      const open = (await readRechecks(store.sql)).filter((one) => one.rules === rules && one.xui !== null);
      const [next] = open.flatMap((recheck) =>
        usages.stored.filter(({ auid }) => auid === recheck.auid).map((usage) => ({ usage, recheck })),
      );
      if (!next) return pages > 0 ? log.info('stored documents rechecked') : undefined;
      if (pages === 0) log.info('the rules have changed; rechecking stored documents');
      await recheckPage(context, next.usage, next.recheck);
    }
  };

  const running = (async (): Promise<void> => {
    while (!stop.signal.aborted) {
      try {
        return await run();
      } catch (error) {
        const isFault = !(error instanceof StoreUnavailable);
        if (isFault) log.error({ cause: messageOf(error) }, 'recheck failed');
        await sleep(isFault ? RETRY_AFTER_FAULT_MS : RETRY_MS, undefined, stop).catch(() => undefined);
      }
    }
  })();

  // In a rolling upgrade, this node has gone on writing by the old rules behind the back of the new ones' recheck.
  const handOver = async (): Promise<void> => {
    await running;
    const superseded = hasBegun ? await underOtherRules() : [];
    if (superseded.length > 0) await repeatRechecks(store.sql, superseded);
  };

  return {
    async isRunning() {
      await begin();
      return (await readRechecks(store.sql)).some(({ auid, xui }) => xui !== null && usages.find(auid));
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
