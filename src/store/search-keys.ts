import type { Summary } from '../mc/verdict.js';
import type { Address } from '../xcap/address.js';

export const SEARCH_FIELDS = ['user', 'name', 'organisation', 'group'] as const;
export type SearchField = (typeof SEARCH_FIELDS)[number];

/** Case is folded here and not in SQL, so that both stores find the same, also beyond ASCII. */
export function fold(text: string): string {
  return text.normalize().toLowerCase();
}

/** The text in which each field of a search is looked for. */
export function searchKeys({ xui }: Address, summary: Summary): Record<SearchField, string> {
  const key = (...values: (string | undefined)[]): string =>
    fold(values.filter((value, index) => value && values.indexOf(value) === index).join('\n'));
  return {
    user: key(xui, summary.user),
    name: key(summary.displayName, summary.profileName, summary.aliases?.join('\n')),
    organisation: key(summary.organisation),
    group: key(summary.groups?.map(({ uri, name = '' }) => `${uri}\n${name}`).join('\n')),
  };
}
