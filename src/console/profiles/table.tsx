import type { VNode } from 'preact';
import type { ProfileRow, SORTS } from '../../http/api/fleet/shapes.js';
import { describeFinding } from '../../mc/profile/check/findings/catalogue.js';
import { TITLES } from '../../mc/services.js';
import { Time } from '../controls/time.js';
import { Uri } from '../controls/uri.js';
import { DeliveryBadge } from '../delivery/bar.js';
import { amend, linkTo, type Route } from '../route.js';
import { counted } from '../words.js';
import { isSelected, type Selection } from './selection.js';

type Sort = (typeof SORTS)[number];

const HEADINGS: Readonly<Record<Sort, string>> = {
  name: 'Name',
  user: 'User ID',
  organisation: 'Organisation',
  modified: 'Changed',
};
const MOST_GROUPS = 2;

interface Sorting {
  readonly sort: Sort;
  readonly descending: boolean;
}

export function sortingOf({ sort = '', descending }: Route): Sorting {
  return { sort: Object.hasOwn(HEADINGS, sort) ? (sort as Sort) : 'user', descending: !!descending };
}

interface Props {
  readonly rows: readonly ProfileRow[];
  readonly isStale: boolean;
  readonly sorting: Sorting;
  readonly selection: Selection;
  readonly onTick: (documents: readonly string[], isTicked: boolean) => void;
}

export function ProfileTable({ rows, isStale, sorting, selection, onTick }: Props): VNode {
  const documents = rows.map(({ document }) => document);
  const ticked = documents.filter((document) => isSelected(selection, document));
  return (
    <table class="profiles" aria-label="Profiles" aria-busy={isStale}>
      <thead>
        <tr>
          <th class="tick">
            <input
              type="checkbox"
              aria-label="Select this page"
              checked={ticked.length > 0 && ticked.length === rows.length}
              indeterminate={ticked.length > 0 && ticked.length < rows.length}
              onChange={(event) => onTick(documents, event.currentTarget.checked)}
            />
          </th>
          <Heading sort="name" sorting={sorting} />
          <Heading sort="user" sorting={sorting} />
          <Heading sort="organisation" sorting={sorting} />
          <th class="wide-only">Groups</th>
          <th class="state">State</th>
          <Heading sort="modified" sorting={sorting} />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <Row key={row.document} row={row} isTicked={ticked.includes(row.document)} onTick={onTick} />
        ))}
      </tbody>
    </table>
  );
}

function Heading({ sort, sorting }: { sort: Sort; sorting: Sorting }): VNode {
  const isCurrent = sort === sorting.sort;
  const descending = isCurrent ? !sorting.descending : sort === 'modified';
  return (
    <th class={sort} aria-sort={isCurrent ? (sorting.descending ? 'descending' : 'ascending') : undefined}>
      <button onClick={() => amend({ sort, descending: descending ? 'true' : '', offset: '' })}>
        {HEADINGS[sort]}
      </button>
    </th>
  );
}

function Row({ row, isTicked, onTick }: { row: ProfileRow; isTicked: boolean; onTick: Props['onTick'] }): VNode {
  const { document, user, name, organisation, service, profileName, enabled, findings, delivery, modified } = row;
  const groups = row.groups.map((group) => group.name ?? group.uri);
  const kind = [TITLES[service], profileName].filter(Boolean).join(' · ');
  return (
    <tr class={isTicked ? 'ticked' : undefined}>
      <td class="tick">
        <input
          type="checkbox"
          aria-label={`Select ${name ?? user}, ${kind}`}
          checked={isTicked}
          onChange={(event) => onTick([document], event.currentTarget.checked)}
        />
      </td>
      <td>
        <a href={linkTo({ document })}>
          <bdi>{name ?? user}</bdi>
        </a>
        <small>{kind}</small>
      </td>
      <td>
        <Uri of={user} />
      </td>
      <td>
        <bdi>{organisation}</bdi>
      </td>
      <td class="wide-only" title={groups.join('\n')}>
        {groups.slice(0, MOST_GROUPS).map((group, position) => (
          <>
            {position > 0 && ', '}
            <bdi>{group}</bdi>
          </>
        ))}
        {groups.length > MOST_GROUPS && <span class="quiet"> +{groups.length - MOST_GROUPS}</span>}
      </td>
      <td>
        <div class="badges">
          <DeliveryBadge state={delivery} />
          {!enabled && <span class="badge warning">Disabled</span>}
          {findings.length > 0 && (
            <span class="badge warning" title={findings.map((id) => describeFinding(id).title).join('\n')}>
              {counted(findings.length, 'finding')}
            </span>
          )}
        </div>
      </td>
      <td class="quiet">
        <Time of={modified} />
      </td>
    </tr>
  );
}
