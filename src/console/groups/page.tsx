import type { VNode } from 'preact';
import type { GroupRow } from '../../http/api/fleet/shapes.js';
import { ON_ANY_CHANGE, useLoaded } from '../api/use-loaded.js';
import { Empty } from '../controls/awaited.js';
import { Count } from '../controls/count.js';
import { SearchInput, Tick } from '../controls/inputs.js';
import { Page } from '../controls/page.js';
import { PagedTable } from '../controls/paged-table.js';
import { PAGE_SIZE } from '../controls/pager.js';
import { amend, linkToPage, offsetOf, type Route } from '../route.js';
import { useSession } from '../session.js';
import { counted } from '../words.js';

const FIGURES = ['Members', 'Emergency target of'];

export function GroupsPage({ route }: { route: Route }): VNode {
  const { fleet } = useSession().api;
  const [q, offset] = [route.text?.trim() || undefined, offsetOf(route)];
  const disagrees = !!route.disagrees || undefined;
  const query = { q, disagrees, offset, limit: PAGE_SIZE };
  const loaded = useLoaded(() => fleet.groups(query), [q, disagrees, offset], ON_ANY_CHANGE);
  return (
    <Page title="Groups" lead="Every group that a profile names.">
      <div class="filters">
        <SearchInput
          label="Filter groups"
          placeholder="Name or ID"
          value={route.text ?? ''}
          onChange={(text) => amend({ text, offset: '' })}
        />
        <Tick
          label="Only where the group document disagrees"
          value={!!disagrees}
          onChange={(isTicked) => amend({ disagrees: isTicked ? 'true' : '', offset: '' })}
        />
      </div>
      <PagedTable
        loaded={loaded}
        offset={offset}
        headings={['Group', ...FIGURES, 'Group document']}
        figures={FIGURES}
        empty={
          <Empty title={q || disagrees ? 'No group matches' : 'No groups yet'}>
            <p>A group appears here as soon as a profile names it.</p>
          </Empty>
        }
      >
        {(group) => <Row key={group.uri} group={group} />}
      </PagedTable>
    </Page>
  );
}

function Row({ group: { uri, name, members, emergency, document, disagreements } }: { group: GroupRow }): VNode {
  const href = linkToPage('groups', { group: uri });
  return (
    <tr>
      <td>
        <a href={href}>
          <bdi>{name ?? uri}</bdi>
        </a>
        {name && <small>{uri}</small>}
      </td>
      <td class="number">
        <Count of={members} what={`members of ${name ?? uri}`} href={linkToPage('profiles', { group: uri })} />
      </td>
      <td class="number">
        <Count
          of={emergency}
          what={`profiles whose emergency target is ${name ?? uri}`}
          href={linkToPage('profiles', { emergencyGroup: uri })}
        />
      </td>
      <td>
        {!document ? (
          <small>None here</small>
        ) : disagreements > 0 ? (
          <a class="badge warning" href={href}>
            Disagrees on {counted(disagreements, 'user')}
          </a>
        ) : (
          <span class="badge good">Agrees</span>
        )}
      </td>
    </tr>
  );
}
