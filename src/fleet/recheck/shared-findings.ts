// Some findings are about a user's profiles together, so a write to one changes those of the others. They are brought
// up to date before findings are read, which costs a write nothing.
import type { Context } from '../../documents/context.js';
import { collectionRules } from '../../mc/profile/check/findings/collection.js';
import { profileAuid, SERVICES } from '../../mc/services.js';
import type { Summary } from '../../mc/verdict.js';
import { slices } from '../../runtime/sequence.js';
import { membersOf, sharedCollections } from '../../store/fleet/siblings.js';
import { label } from '../../store/labels.js';
import type { DocumentInfo, Resummary } from '../../store/store.js';
import { collectionPath } from '../../xcap/address.js';

export const SHARED_FINDINGS = collectionRules.map(({ id }) => id);

const COLLECTIONS_PER_PAGE = 100;

export const sharedIn = ({ findings = [] }: Summary): string[] => findings.filter((id) => SHARED_FINDINGS.includes(id));

export function withShared(summary: Summary, shared: readonly string[]): Summary {
  if (sharedIn(summary).join() === shared.join()) return summary;
  return {
    ...summary,
    findings: [...(summary.findings ?? []).filter((id) => !SHARED_FINDINGS.includes(id)), ...shared],
  };
}

/** Of all collections, or of those that have changed after `since` in the feed. */
export async function refreshShared(context: Context, since: number | undefined): Promise<void> {
  const { store } = context;
  const labels = SHARED_FINDINGS.map((id) => label('finding', id));
  const collections = await sharedCollections(store.sql, SERVICES.map(profileAuid), labels, since);
  for (const some of slices(collections, COLLECTIONS_PER_PAGE)) {
    const byCollection = new Map(some.map((one): [string, DocumentInfo[]] => [collectionPath(one), []]));
    for (const info of await membersOf(store.sql, some)) byCollection.get(collectionPath(info.address))?.push(info);
    const stale = [...byCollection.values()].flatMap((members) => staleAmong(context, members));
    if (stale.length > 0) await store.resummarize(stale);
  }
}

function staleAmong({ usages }: Context, infos: readonly DocumentInfo[]): Resummary[] {
  const members = infos.map(({ address, etag, summary }) => ({ name: address.name, address, etag, summary }));
  return members.flatMap((member) => {
    const { address, etag } = member;
    const others = members.filter((other) => other !== member);
    const found = usages.find(address.auid)?.checkCollection?.(member, others).findings ?? [];
    const summary = withShared(
      member.summary,
      found.map(({ id }) => id),
    );
    return summary === member.summary ? [] : { address, etag, summary };
  });
}
