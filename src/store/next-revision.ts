import type { Summary } from '../mc/verdict.js';
import type { Address } from '../xcap/address.js';
import { pack, type Base, type Packed } from './bodies.js';
import { etagOf } from './etag.js';
import { relabel, SAME_LABELS, type Relabelling } from './labels.js';
import type { ChangeRow, HeadRow } from './rows.js';
import { searchKeys, type SearchField } from './search-keys.js';
import type { Update } from './store.js';

/** What a summary puts into `documents`, by column, and into `labels`. */
export interface Summarized extends Address, Relabelling, Readonly<Record<`${SearchField}_key`, string>> {
  readonly summary: string;
}

/** What an update puts into the tables, by column. */
export interface NextRevision extends HeadRow, Omit<ChangeRow, 'sequence'>, Summarized, Packed {}

export function summarized(address: Address, given: Summary | undefined, head: HeadRow | undefined): Summarized {
  // A deleted document is still found by a search, as it last was, but has no labels.
  const shown = given ?? (JSON.parse(head?.summary ?? '{}') as Summary);
  const [keys, summary] = [searchKeys(address, shown), JSON.stringify(shown)];
  const former = head?.etag ? head.summary : undefined;
  const { added, removed } =
    given && summary === former ? SAME_LABELS : relabel(address.xui, JSON.parse(former ?? '{}') as Summary, given);
  const { xui, auid, name } = address;
  const { user: user_key, name: name_key, organisation: organisation_key, group: group_key } = keys;
  return { xui, auid, name, summary, user_key, name_key, organisation_key, group_key, added, removed };
}

export function nextRevision(
  update: Update,
  head: HeadRow | undefined,
  base: Base | undefined,
  time: number,
): NextRevision {
  const { address, author, action, content } = update;
  const revision = (head?.revision ?? 0) + 1;
  return Object.assign(summarized(address, content?.summary, head), pack(content?.body, revision, base), {
    revision,
    etag: content ? etagOf(revision, content.hash) : null,
    previous_etag: head?.etag ?? null,
    time,
    modified: time,
    author,
    action,
    size: content?.body.length ?? head?.size ?? 0,
  });
}
