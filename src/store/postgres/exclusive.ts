import { setTimeout as sleep } from 'node:timers/promises';
import { PATIENT_MS, type Session } from './session.js';

// A node of any release reads `xdms_store` twice a second.
const WATCH_MS = 900;
const LOOK_MS = 30;

/** Within a transaction: takes the whole store until it ends, and tells whether a node is running on it. */
export async function takeFromNodes(session: Session): Promise<boolean> {
  // In the order in which a write takes them.
  await session.query('LOCK collections, documents, revisions, changes, xdms_store', undefined, PATIENT_MS);
  for (const end = Date.now() + WATCH_MS; Date.now() < end;) {
    const waiting = await session.query(`
      SELECT FROM pg_locks JOIN pg_database ON pg_database.oid = database
      WHERE datname = current_database() AND relation = 'xdms_store'::regclass AND NOT granted`);
    if (waiting.length > 0) return true;
    await sleep(LOOK_MS);
  }
  return false;
}
