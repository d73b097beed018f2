import type { VNode } from 'preact';
import { describeFinding } from '../../mc/profile/check/findings/catalogue.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Empty } from '../controls/awaited.js';
import { Page } from '../controls/page.js';
import { PagedTable } from '../controls/paged-table.js';
import { PAGE_SIZE } from '../controls/pager.js';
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
      <PagedTable
        loaded={loaded}
        offset={offset}
        headings={['Document', 'Kind', 'Owner']}
        empty={<Empty title="No document has this finding" />}
      >
        {({ document, auid, xui, name }) => (
          <tr key={document}>
            <td>
              <a href={linkTo({ document })}>{name}</a>
            </td>
            <td>{usageInWords(auid)}</td>
            <td>{xui || 'Global'}</td>
          </tr>
        )}
      </PagedTable>
    </Page>
  );
}
