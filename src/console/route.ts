import { useLayoutEffect, useState } from 'preact/hooks';

/** All that a link can say. It stands in the fragment, so the server has one page to serve. */
export type Route = Partial<Record<'q' | 'deleted' | 'document' | 'tab' | 'line' | 'revision' | 'against', string>>;

function currentRoute(): Route {
  return Object.fromEntries(new URLSearchParams(location.hash.slice(1)));
}

/** A link that keeps the search and the document, unless `changes` names them. */
export function linkTo(changes: Route): string {
  const { q, deleted, document } = currentRoute();
  const stated = Object.entries({ q, deleted, document, ...changes }).filter(
    (pair): pair is [string, string] => !!pair[1],
  );
  return `#${new URLSearchParams(stated).toString().replace(/%(2F|3A|40)/g, decodeURIComponent)}`;
}

export function go(changes: Route): void {
  location.assign(linkTo(changes));
}

/** Leaves no step for the back button. */
export function amend(changes: Route): void {
  location.replace(linkTo({ ...currentRoute(), ...changes }));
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
