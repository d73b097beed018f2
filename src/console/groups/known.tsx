import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { useLoaded } from '../api/use-loaded.js';
import { useSession } from '../session.js';

/** The `list` of an input for a group's ID. */
export const KNOWN_GROUPS = 'known-groups';
const MOST = 1000;

/** The name to fill in when a group's ID changes: a known group brings its own, and takes it away again. */
export type NameAfter = (before: { readonly uri: string; readonly name: string }, uri: string) => string;

/** The fleet's groups, as suggestions. A form works without them, so their failure is not shown. */
export function useKnownGroups(): { datalist: VNode; nameAfter: NameAfter } {
  const { fleet } = useSession().api;
  const { value } = useLoaded(() => fleet.groups({ limit: MOST }), []);
  return useMemo(() => {
    const names = new Map(value?.items.map(({ uri, name }) => [uri, name]));
    return {
      nameAfter: (before, uri) =>
        names.get(uri.trim()) ?? (before.name === names.get(before.uri.trim()) ? '' : before.name),
      datalist: (
        <datalist id={KNOWN_GROUPS}>
          {[...names].map(([uri, name]) => (
            <option value={uri}>{name}</option>
          ))}
        </datalist>
      ),
    };
  }, [value]);
}

export function KnownGroups(): VNode {
  return useKnownGroups().datalist;
}
