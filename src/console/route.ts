import { useLayoutEffect, useState } from 'preact/hooks';

export type PageName =
  | 'home'
  | 'profiles'
  | 'change'
  | 'groups'
  | 'findings'
  | 'changes'
  | 'documents'
  | 'new-profile'
  | 'upload'
  | 'subscriptions';

type OfSearch = 'q' | 'deleted' | 'auid';
type OfDocument = 'document' | 'tab' | 'line' | 'revision' | 'against' | 'device';
type OfFilter = 'text' | 'organisation' | 'service' | 'status' | 'group' | 'emergencyGroup' | 'finding';
type OfList = 'sort' | 'descending' | 'offset' | 'changeset' | 'before' | 'state' | 'disagrees';

/** All that a link can say. It stands in the fragment, so the server has one page to serve. */
export type Route = Partial<Record<'page' | OfSearch | OfDocument | OfFilter | OfList, string>>;

function currentRoute(): Route {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

function hrefOf(route: Readonly<Record<string, string | undefined>>): string {
  // An empty organisation stands for the profiles that name none.
  const stated = Object.entries(route).filter(
    (pair): pair is [string, string] => !!pair[1] || (pair[0] === 'organisation' && pair[1] === ''),
  );
  return `#${new URLSearchParams(stated).toString().replace(/%(2F|3A|40)/g, decodeURIComponent)}`;
}

/** A link that keeps the search and the document, unless `changes` names them. */
export function linkTo(changes: Route): string {
  const { q, deleted, auid, document } = currentRoute();
  return hrefOf({ q, deleted, auid, document, ...changes });
}

export function linkToPage(page: PageName, route: Route = {}): string {
  return hrefOf({ page: page === 'home' ? '' : page, ...route });
}

export function linkToChangeset(id: number): string {
  return linkToPage('changes', { changeset: String(id) });
}

/** A link to this page, with all that it shows kept but for `changes`. */
export function linkHere(changes: Route): string {
  return hrefOf({ ...currentRoute(), ...changes });
}

export function go(changes: Route): void {
  location.assign(linkTo(changes));
}

/** Leaves no step for the back button. */
export function amend(changes: Route): void {
  location.replace(linkHere(changes));
}

export function offsetOf({ offset = '' }: Route): number {
  return /^\d{1,9}$/.test(offset) ? Number(offset) : 0;
}

export function useRoute(): Route {
  const [, setHash] = useState(location.hash);
  useLayoutEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return currentRoute();
}
