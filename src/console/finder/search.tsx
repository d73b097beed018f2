import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { SearchInput } from '../controls/inputs.js';
import { amend, linkToPage, type Route } from '../route.js';
import { focusOnSlash, moveFocus } from './keys.js';

/** From any other page, the first letter leads to the results, and the back button leads back. */
export function Search({ route, isOnResults }: { route: Route; isOnResults: boolean }): VNode {
  useLayoutEffect(focusOnSlash, []);
  const search = (q: string): void =>
    isOnResults ? amend({ page: 'documents', q }) : location.assign(linkToPage('documents', { q }));
  return (
    <div class="search" role="search" onKeyDown={moveFocus}>
      <SearchInput label="Find a user" placeholder="Find a user or group" value={route.q ?? ''} onChange={search} />
      <kbd aria-hidden="true">/</kbd>
    </div>
  );
}
