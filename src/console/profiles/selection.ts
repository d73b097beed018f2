import type { FilterJson, SelectionJson } from '../../http/api/fleet/shapes.js';
import { useKept } from '../kept.js';
import { documentInWords, figure } from '../words.js';
import { conditionsInWords } from './filter.js';

/** Ticked rows, which stay through other filters; or all that match one filter, but for unticked rows. */
export interface Selection {
  /** That of the table when the selection was last changed. */
  readonly filter: FilterJson;
  /** How many match the filter, if all of them are meant. */
  readonly all?: number;
  /** With `all`, those that are left out. */
  readonly documents: readonly string[];
}

export const NOTHING: Selection = { filter: {}, documents: [] };
const MOST_NAMED = 3;

export function useSelection(): [Selection, (selection: Selection | undefined) => void] {
  return useKept('selection', NOTHING);
}

export function countOf({ all, documents }: Selection): number {
  return all === undefined ? documents.length : Math.max(0, all - documents.length);
}

export function isSelected({ all, documents }: Selection, document: string): boolean {
  return documents.includes(document) === (all === undefined);
}

export function withTicks(selection: Selection, rows: readonly string[], isTicked: boolean): Selection {
  const others = selection.documents.filter((document) => !rows.includes(document));
  return { ...selection, documents: isTicked === (selection.all === undefined) ? [...others, ...rows] : others };
}

export function selectionJson({ filter, all, documents }: Selection): SelectionJson {
  if (all === undefined) return { documents: [...documents] };
  return {
    ...filter,
    ...(conditionsInWords(filter).length === 0 && { all: true }),
    ...(documents.length > 0 && { except: [...documents] }),
  };
}

export function selectionInWords({ filter, all, documents }: Selection): string {
  const more = documents.length > MOST_NAMED ? ` and ${figure(documents.length - MOST_NAMED)} more` : '';
  const named = documents.slice(0, MOST_NAMED).map(documentInWords).join(', ') + more;
  if (all === undefined) return named;
  const conditions = conditionsInWords(filter).join(', ');
  return (conditions ? `All that match: ${conditions}` : 'Every profile') + (named && `, except ${named}`);
}
