import type { ComponentChildren, VNode } from 'preact';
import type { Loaded } from '../api/use-loaded.js';
import { Awaited } from './awaited.js';
import { Pager } from './pager.js';

interface Props<Item> {
  readonly loaded: Loaded<{ readonly items: readonly Item[]; readonly total: number }>;
  readonly offset: number;
  readonly headings: readonly string[];
  /** The headings of the columns that hold figures. */
  readonly figures?: readonly string[];
  /** Stands for the table if the whole list is empty. */
  readonly empty: ComponentChildren;
  readonly children: (item: Item) => VNode;
}

export function PagedTable<Item>({ loaded, offset, headings, figures, empty, children }: Props<Item>): VNode {
  return (
    <Awaited loaded={loaded}>
      {({ items, total }) =>
        total === 0 ? (
          empty
        ) : (
          <div class="card" aria-busy={loaded.isStale}>
            <table>
              <thead>
                <tr>
                  {headings.map((heading) => (
                    <th class={figures?.includes(heading) ? 'number' : undefined}>{heading}</th>
                  ))}
                </tr>
              </thead>
              <tbody>{items.map(children)}</tbody>
            </table>
            <Pager offset={offset} total={total} />
          </div>
        )
      }
    </Awaited>
  );
}
