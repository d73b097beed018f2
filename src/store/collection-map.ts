import type { Collection } from '../xcap/address.js';

/** A value for each of very many collections. It keeps no key but the XUI. */
export class CollectionMap<Value> implements Iterable<Collection> {
  readonly #byAuid = new Map<string, Map<string, Value>>();

  get length(): number {
    let length = 0;
    for (const { size } of this.#byAuid.values()) length += size;
    return length;
  }

  get({ auid, xui }: Collection): Value | undefined {
    return this.#byAuid.get(auid)?.get(xui);
  }

  has({ auid, xui }: Collection): boolean {
    return this.#byAuid.get(auid)?.has(xui) ?? false;
  }

  set({ auid, xui }: Collection, value: Value): void {
    const byXui = this.#byAuid.get(auid);
    if (byXui) byXui.set(xui, value);
    else this.#byAuid.set(auid, new Map<string, Value>().set(xui, value));
  }

  *[Symbol.iterator](): Iterator<Collection> {
    for (const [auid, byXui] of this.#byAuid) for (const xui of byXui.keys()) yield { auid, xui };
  }
}

export type Collections = readonly Collection[] | CollectionMap<unknown>;

/** For a map in memory. Unlike a path, it needs no encoding. */
export const collectionKey = ({ auid, xui }: Collection): string => `${auid}\n${xui}`;
