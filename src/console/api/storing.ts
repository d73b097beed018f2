import type { ChangesetPage } from '../../http/api/fleet/shapes.js';
import { Obstructed } from './long-answer.js';
import { requestJson, RequestRefused, type Credentials } from './request.js';

/** Sends a request that stores a changeset, and gives its number. If the answer is lost, the key tells the outcome. */
export async function storing(
  credentials: Credentials,
  send: (key: string) => Promise<{ readonly changeset: number | null }>,
): Promise<number | null> {
  const key = crypto.getRandomValues(new BigUint64Array(2)).join('-');
  try {
    return (await send(key)).changeset;
  } catch (cause) {
    if (cause instanceof Obstructed || (cause instanceof RequestRefused && cause.status < 500)) throw cause;
    const found = await requestJson<ChangesetPage>(credentials, 'fleet/changesets', { query: { key } }).catch(
      () => undefined,
    );
    if (found?.items[0]) return found.items[0].id;
    const what = cause instanceof RequestRefused ? cause.message : "The server's answer was lost.";
    throw new Error(`${what} The change may yet be stored: look under Changes before you try again.`, { cause });
  }
}
