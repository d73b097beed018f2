import { hash } from 'node:crypto';
import type { Logger } from 'pino';
import { SettingsError, StoreUnavailable } from '../../runtime/errors.js';
import { isPostgres } from '../../store/location.js';
import { openCopy, type CopyState } from '../../store/outage/copy.js';
import { createClaims } from '../../store/sqlite/claims.js';
import type { Store } from '../../store/store.js';
import { Keeper } from './keeper.js';
import type { Outage } from './reads.js';

// A write waits this long at most for the copy, so that an outage right after it does not undo it on this node.
const CATCH_UP_MS = 250;
const LOG_AGAIN_MS = 60_000;

interface OutageSettings {
  readonly store: string;
  readonly seed?: string | undefined;
  readonly outageReads?: { readonly seconds: number; readonly file: string } | undefined;
}

/** Opens the store, and with `outageReads` the copy that stands in for it. Closing the store closes both. */
export async function withOutageCopy(
  { store: location, seed, outageReads }: OutageSettings,
  log: Logger,
  open: (knownSecret?: Buffer) => Promise<Store>,
): Promise<{ store: Store; outage?: Outage }> {
  if (!outageReads) return { store: await open() };
  if (!isPostgres(location))
    throw new SettingsError('outageReads: this is for a store on PostgreSQL. SQLite is local already, so remove it.');
  const { seconds, file } = outageReads;
  const copy = await openCopy(file);
  try {
    const source = hash('sha256', location.replace(/:[^:@/]*@|\?password=[^&]*|&password=[^&]*/g, '@'));
    const found = copy.found?.source === source ? copy.found : undefined;
    // A seed has to be planted before anything is served.
    const mayStartAlone = found?.confirmed && Date.now() - found.confirmed <= seconds * 1000 && !seed;
    const store = await open(mayStartAlone ? Buffer.from(found.secret, 'base64') : undefined);
    const secret = (await store.secret()).toString('base64');
    const state: CopyState = found?.secret === secret ? found : { source, secret };
    const keeper = new Keeper(store, copy, state, log);
    const outage = outageOf({ ...store, ...copy.reader }, keeper, seconds, log);
    const close = async (): Promise<void> => {
      await Promise.all([keeper.stop(), store.close()]);
      await copy.close();
    };
    return { store: { ...keptBy(keeper, store), claim: claimsIn(outage, store), close }, outage };
  } catch (error) {
    await copy.close();
    throw error;
  }
}

function outageOf(store: Store, keeper: Keeper, seconds: number, log: Logger): Outage {
  const reads = new Map([
    ['served', 0],
    ['refused', 0],
  ]);
  let logged = { outcome: '', until: 0 };
  const usableAge = (): number | undefined => (keeper.age <= seconds * 1000 ? Math.ceil(keeper.age / 1000) : undefined);
  return {
    store,
    seconds,
    reads,
    age: () => keeper.age / 1000,
    usableAge,
    admitRead() {
      const age = usableAge();
      const outcome = age === undefined ? 'refused' : 'served';
      reads.set(outcome, (reads.get(outcome) ?? 0) + 1);
      if (outcome === logged.outcome && Date.now() < logged.until) return age;
      logged = { outcome, until: Date.now() + LOG_AGAIN_MS };
      if (age === undefined) log.error({ seconds }, 'reads are refused: the outage copy is too old, or not yet whole');
      else log.warn({ age, seconds }, 'reads are served from the outage copy');
      return age;
    },
  };
}

function keptBy(keeper: Keeper, store: Store): Store {
  return {
    ...store,
    async write(collections, decide) {
      const etags = await store.write(collections, decide);
      if (etags.length > 0) await keeper.catchUp(CATCH_UP_MS);
      return etags;
    },
    async resummarize(summaries) {
      await store.resummarize(summaries);
      keeper.note(summaries.map(({ address }) => address));
    },
  };
}

// The nodes cannot agree without the database, so in an outage a Digest answer to a read holds once on each of them.
function claimsIn(outage: Outage, store: Store): Store['claim'] {
  const claimHere = createClaims();
  return async (key, expires, forRead) =>
    claimHere(key, expires) &&
    store.claim(key, expires).catch((error: unknown) => {
      if (forRead && error instanceof StoreUnavailable && outage.usableAge() !== undefined) return true;
      throw error;
    });
}
