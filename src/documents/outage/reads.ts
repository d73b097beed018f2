import { StoreUnavailable } from '../../runtime/errors.js';
import type { Store } from '../../store/store.js';
import type { Context } from '../context.js';

/** A node's own copy of the documents, for the time in which PostgreSQL is out of reach. Ages are in seconds. */
export interface Outage {
  /** Reads from the copy. */
  readonly store: Store;
  /** The greatest age at which it is served. */
  readonly seconds: number;
  /** The reads that the database could not answer, by whether they were `served` or `refused`. */
  readonly reads: ReadonlyMap<string, number>;
  /** The time since the copy was last known to lack nothing; NaN until it is whole. */
  age(): number;
  /** That age, rounded up, if the copy may be served. */
  usableAge(): number | undefined;
  /** The same for a read that needs the copy, which is counted and logged. */
  admitRead(): number | undefined;
}

/** Runs `read` on the store. If that is out of reach, all of it runs again on the outage copy, and `onCopy` is told. */
export function evenInOutage<Result>(
  context: Context,
  read: (context: Context) => Promise<Result>,
  onCopy: (age: number) => void,
): Promise<Result> {
  const { outage } = context;
  if (!outage) return read(context);
  return read(context).catch((error: unknown) => {
    const age = error instanceof StoreUnavailable ? outage.admitRead() : undefined;
    if (age === undefined) throw error;
    onCopy(age);
    return read({ ...context, store: outage.store });
  });
}
