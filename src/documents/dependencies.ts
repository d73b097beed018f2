// A change of a stored document can alter what is served under other addresses. Both sides name keys: what is served
// at a target may have changed if one of its `dependenciesOf` is among the `influencesOf` a change.
import type { Caller } from '../access/caller.js';
import { deviceAt, deviceOfDirectory, ownAddresses } from '../mc/configuration/device.js';
import { groupIdIn } from '../mc/group/names.js';
import type { Change } from '../store/store.js';
import { collectionPath, isAddress, type Collection } from '../xcap/address.js';
import { aliasedCollection, usageAt } from './aliases.js';
import type { Context } from './context.js';
import { idOfGroup } from './groups/read.js';
import { masterDirectory } from './masters.js';
import { isOverseen, PROFILE_AUIDS } from './ownership.js';

const keyOf = (collection: Collection): string => `in ${collectionPath(collection)}`;
const groupKey = (id: string): string => `group ${id}`;
const SOME_GROUP = 'some group';
const UNKNOWN_GROUP = 'unknown group';

/** The keys of a document or a listing, beside the documents that are stored there. Empty for most. */
export function dependenciesOf(context: Context, caller: Caller, target: Collection): string[] {
  const usage = usageAt(context, target);
  if (usage.policy === 'group') {
    if (!isAddress(target)) return target.xui ? [] : [SOME_GROUP];
    const id = groupIdIn(target)?.id;
    return id === undefined ? [] : [groupKey(id), UNKNOWN_GROUP];
  }
  const sources: (Collection | undefined)[] = [];
  if (isAddress(target)) sources.push(aliasedCollection(context, usage, target));
  const masters = masterDirectory(context, usage, target);
  const device = isAddress(target) ? deviceAt(usage, target) : { id: deviceOfDirectory(target) };
  if (masters && device?.id !== undefined) sources.push(masters, ...ownAddresses(target, device.id));
  else if (masters && device && isAddress(target)) sources.push(masters);
  if (caller.operator?.organisations && isOverseen(usage)) {
    sources.push(...PROFILE_AUIDS.map((auid) => ({ auid, xui: target.xui })));
  }
  return [...new Set(sources.filter((source) => source !== undefined).map(keyOf))];
}

export async function influencesOf(context: Context, change: Change): Promise<string[]> {
  const { usages, store } = context;
  const { address, revision, etag, previousEtag } = change;
  if (usages.find(address.auid)?.policy !== 'group') return [keyOf(address)];
  // A change can also take an ID away, so that of the revision before counts too.
  const keys = new Set([SOME_GROUP]);
  for (const number of [etag && revision, previousEtag && revision - 1]) {
    if (!number) continue;
    const stored = await store.readRevision(address, number);
    keys.add(stored ? groupKey((await idOfGroup(context, stored)) ?? '') : UNKNOWN_GROUP);
  }
  return [...keys];
}
