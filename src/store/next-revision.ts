import type { Summary } from '../mc/verdict.js';
import { etagOf } from './etag.js';
import type { ChangeRow, HeadRow } from './rows.js';
import { searchKeys, type SearchField } from './search-keys.js';
import type { Update } from './store.js';

/** What an update puts into the three tables, by column. */
export interface NextRevision
  extends HeadRow, Omit<ChangeRow, 'sequence'>, Readonly<Record<`${SearchField}_key`, string>> {
  readonly body: Uint8Array | null;
}

export function nextRevision(update: Update, head: HeadRow | undefined, time: number): NextRevision {
  const { address, author, action, content } = update;
  const revision = (head?.revision ?? 0) + 1;
  // A deleted document is still found, as it last was.
  const summary = content?.summary ?? (JSON.parse(head?.summary ?? '{}') as Summary);
  const keys = searchKeys(address, summary);
  return {
    xui: address.xui,
    auid: address.auid,
    name: address.name,
    revision,
    etag: content ? etagOf(revision, content.hash) : null,
    previous_etag: head?.etag ?? null,
    time,
    modified: time,
    author,
    action,
    body: content?.body ?? null,
    size: content?.body.length ?? head?.size ?? 0,
    summary: JSON.stringify(summary),
    user_key: keys.user,
    name_key: keys.name,
    organisation_key: keys.organisation,
    group_key: keys.group,
  };
}
