import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { Caller } from '../../access/caller.js';
import { messageOf } from '../../runtime/errors.js';
import { collectionPath, documentPath, type Address } from '../../xcap/address.js';
import type { Context } from '../context.js';
import { dependenciesOf, influencesOf } from '../dependencies.js';
import { follow, latest } from '../feed.js';
import { PROFILE_AUIDS } from '../ownership.js';

const RETRY_MS = 500;

/** A document, a collection or, without `xui`, the collections of all users. */
export type Target = Address | { readonly auid: string; readonly xui: string | undefined };

/** A change of a stored document. What is served at a target may have changed if they have a key in common. */
export interface News {
  readonly address: Address;
  readonly keys: ReadonlySet<string>;
}

/** The key of the documents that are stored at a target. */
export function storedKey(target: Target): string {
  const { auid, xui } = target;
  if ('name' in target) return documentPath(target);
  return xui === undefined ? auid : collectionPath({ auid, xui });
}

/** The key that all spellings of a telephone number share; none for another XUI. */
export function numberKeys({ policy }: Context, auid: string, xui: string): string[] {
  const key = policy.keyOf(xui);
  return key.startsWith('tel:') ? [`${auid} ${key}`] : [];
}

/** The keys of what else decides what this caller is served there. */
export function otherKeys(context: Context, caller: Caller, target: Target): string[] {
  const { xui } = target;
  if (xui !== undefined) return dependenciesOf(context, caller, { ...target, xui });
  // Any profile can bring a user into an operator's organisation, or take one out.
  return caller.operator?.organisations ? PROFILE_AUIDS.map((auid) => `any ${auid}`) : [];
}

/** Each change from any node, until `signal` aborts. Nothing means that anything may have changed; it begins with that. */
export async function* newsOf(context: Context, log: Logger, signal: AbortSignal): AsyncGenerator<News | undefined> {
  const { store } = context;
  while (!signal.aborted) {
    try {
      const cursor = await latest(store);
      yield undefined;
      for await (const changes of follow(store, cursor, signal)) {
        for (const change of changes) {
          const { address } = change;
          const own = [documentPath(address), collectionPath(address), address.auid, `any ${address.auid}`];
          own.push(...numberKeys(context, address.auid, address.xui));
          yield { address, keys: new Set([...own, ...(await influencesOf(context, change))]) };
        }
      }
    } catch (error) {
      log.warn({ cause: messageOf(error) }, 'change feed lost; subscriptions will be compared with the store');
      await sleep(RETRY_MS, undefined, { signal }).catch(() => undefined);
    }
  }
}
