import type { VNode } from 'preact';
import { describeFinding } from '../../mc/profile/check/findings/catalogue.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Awaited, Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { PAGE_SIZE, Pager } from '../controls/pager.js';
import { linkTo, linkToPage } from '../route.js';
import { useSession } from '../session.js';
import { sentence, usageInWords } from '../words.js';

/** The documents with one finding, where some are configurations or groups, which the table of profiles lacks. */
export function FindingPage({ id, offset }: { id: string; offset: number }): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(() => fleet.finding({ id, offset, limit: PAGE_SIZE }), [offset], ON_ANY_CHANGE);
  const { title, cure } = describeFinding(id);
  return (
    <Page title={title} lead={sentence(cure)} back={['All findings', linkToPage('findings')]}>
      <Awaited loaded={loaded}>
        {({ items, total }) =>
          total === 0 ? (
            <Empty title="No document has this finding" />
          ) : (
            <div class="card">
              <table>
                <thead>
                  <tr>
                    <th>Document</th>
                    <th>Kind</th>
                    <th>Owner</th>
                  </tr>
                </thead>
                <tbody>
                  {items.map(({ document, auid, xui, name }) => (
                    <tr key={document}>
                      <td>
                        <a href={linkTo({ document })}>{name}</a>
                      </td>
                      <td>{usageInWords(auid)}</td>
                      <td>{xui || 'Global'}</td>
                    </tr>
                  ))}
                </tbody>
              </table>
              <Pager offset={offset} total={total} />
            </div>
          )
        }
      </Awaited>
    </Page>
  );
}
