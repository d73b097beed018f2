import type { Context } from '../../documents/context.js';
import { storedSummary } from '../../documents/verdicts.js';
import type { Usage } from '../../mc/usage.js';
import type { Summary } from '../../mc/verdict.js';
import { slices } from '../../runtime/sequence.js';
import type { StoredBody } from '../../store/fleet/profiles.js';
import { advanceRecheck, nextToRecheck, type Recheck } from '../../store/fleet/rechecks.js';
import type { Resummary } from '../../store/store.js';
import { bodyIn, withBodies } from '../bodies.js';
import { addressOf } from '../pages.js';
import { sharedIn, withShared } from './shared-findings.js';

const PAGE = 128;
// A write waits behind no more than these for the checking thread.
const AT_ONCE = 4;

/** Makes the summaries of the next documents anew, and notes how far that has come. */
export async function recheckPage({ store }: Context, usage: Usage, recheck: Recheck): Promise<void> {
  const rows = await nextToRecheck(store.sql, recheck, PAGE);
  const stale: Resummary[] = [];
  const recheckOne = async (row: StoredBody): Promise<void> => {
    const [address, body, previous] = [addressOf(row), bodyIn(row), JSON.parse(row.summary) as Summary];
    // One that has been replaced meanwhile has a summary by today's rules.
    if (!body) return;
    const summary = withShared(await storedSummary(usage, address, body, previous), sharedIn(previous));
    if (JSON.stringify(summary) !== row.summary) stale.push({ address, etag: row.etag, summary });
  };
  for (const some of slices(rows, AT_ONCE)) {
    for await (const whole of withBodies(store, some)) await Promise.all(whole.map(recheckOne));
  }
  if (stale.length > 0) await store.resummarize(stale);
  await advanceRecheck(store.sql, recheck, rows.at(PAGE - 1));
}
