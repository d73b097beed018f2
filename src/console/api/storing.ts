import type { ChangesetPage } from '../../http/api/fleet/shapes.js';
import { Obstructed } from './long-answer.js';
import { requestJson, RequestRefused, type Credentials } from './request.js';

/** It may have been stored, or not. */
export class OutcomeUnknown extends Error {
  override readonly name = 'OutcomeUnknown';
}

/** Sends a request that stores a changeset. If the answer is lost, the key finds the changeset's number instead. */
export async function storing<Answer>(
  credentials: Credentials,
  send: (key: string) => Promise<Answer>,
): Promise<Answer | { readonly changeset: number }> {
  const key = crypto.getRandomValues(new BigUint64Array(2)).join('-');
  try {
    return await send(key);
  } catch (cause) {
    if (storedNothing(cause)) throw cause;
    const found = await requestJson<ChangesetPage>(credentials, 'fleet/changesets', { query: { key } }).catch(
      () => undefined,
    );
    if (found?.items[0]) return { changeset: found.items[0].id };
    const what = cause instanceof RequestRefused ? cause.message : "The server's answer was lost.";
    throw new OutcomeUnknown(`${what} The change may yet be stored: look under Changes before you try again.`, {
      cause,
    });
  }
}

function storedNothing(error: unknown): boolean {
  if (error instanceof RequestRefused) return error.status < 500 || /nothing was (stored|changed)/i.test(error.message);
  return error instanceof Obstructed;
}
