import type { DocumentInfo, Store } from '../store/store.js';
import type { Address } from '../xcap/address.js';

const PAGE = 200;

/** Every stored document, or those of one usage, a page at a time. It is no snapshot: writes go on meanwhile. */
export async function* pagesOf(
  store: Store,
  auid?: string,
  organisations?: readonly string[],
): AsyncGenerator<readonly DocumentInfo[]> {
  let after: Address | undefined;
  do {
    const page = await store.search({ auid, organisations, after, limit: PAGE });
    yield page;
    after = page.at(PAGE - 1)?.address;
  } while (after);
}

export async function* everything(store: Store, auid?: string): AsyncGenerator<DocumentInfo> {
  for await (const page of pagesOf(store, auid)) yield* page;
}
