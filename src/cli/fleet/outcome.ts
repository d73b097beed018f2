import { setTimeout as sleep } from 'node:timers/promises';
import type { ChangesetJson, ChangesetPage } from '../../http/api/fleet/shapes.js';
import type { Api } from '../remote/api.js';

const ATTEMPTS = 3;
const PAUSE_MS = 1000;

/** The changeset of a write whose answer was lost. Absent if it is not stored so far, or the server cannot tell. */
export async function changesetOf(api: Api, key: string): Promise<ChangesetJson | undefined> {
  for (let attempt = 1; ; attempt++) {
    const page = await api.json<ChangesetPage>('/fleet/changesets', { query: { key } }).catch(() => undefined);
    if (page?.items[0] ?? attempt === ATTEMPTS) return page?.items[0];
    await sleep(PAUSE_MS);
  }
}
