import type { VNode } from 'preact';
import { SERVICES, TITLES } from '../../mc/services.js';
import { useLoaded } from '../api/use-loaded.js';
import { Choice, SearchInput } from '../controls/inputs.js';
import { amend, linkToPage, type Route } from '../route.js';
import { useSession } from '../session.js';
import { figure, organisationInWords } from '../words.js';
import { conditionsInWords, filterOf } from './filter.js';

type Option = readonly [value: string, label: string];
const MOST_GROUPS = 1000;

export function Filters({ route }: { route: Route }): VNode {
  const { fleet } = useSession().api;
  // The table says so if the server is away; until then a filter offers only its current value.
  const overview = useLoaded(fleet.overview, []).value;
  const { items: groups = [], total = 0 } = useLoaded(() => fleet.groups({ limit: MOST_GROUPS }), []).value ?? {};
  const moreGroups =
    total > groups.length ? `${figure(total - groups.length)} more: find them under Groups` : undefined;
  const filter = filterOf(route);
  const groupOptions = groups
    .map(({ uri, name }): Option => [uri, name ? `${name} (${uri})` : uri])
    .sort(([, a], [, b]) => a.localeCompare(b));

  return (
    <div class="filters" role="group" aria-label="Filters">
      <SearchInput
        label="Filter profiles"
        placeholder="Any text"
        value={route.text ?? ''}
        onChange={(text) => amend({ text, offset: '' })}
      />
      <Condition
        label="Organisation"
        name="organisation"
        value={filter.organisation}
        options={overview?.organisations.map(({ name }) => [name, organisationInWords(name)])}
      />
      <Condition
        label="Service"
        name="service"
        value={filter.service}
        options={SERVICES.map((service) => [service, TITLES[service]])}
      />
      <Condition label="Group" name="group" value={filter.group} options={groupOptions} more={moreGroups} />
      {filter.emergencyGroup && (
        <Condition
          label="Emergency target"
          name="emergencyGroup"
          value={filter.emergencyGroup}
          options={groupOptions}
          more={moreGroups}
        />
      )}
      <Condition
        label="Status"
        name="status"
        value={filter.status}
        options={[
          ['enabled', 'Enabled'],
          ['disabled', 'Disabled'],
        ]}
      />
      <Condition
        label="Finding"
        name="finding"
        value={filter.finding}
        options={overview?.findings.items.filter(({ profiles }) => profiles > 0).map(({ id, title }) => [id, title])}
      />
      {conditionsInWords(filter).length > 0 && (
        <a class="unbroken" href={linkToPage('profiles')}>
          Clear filters
        </a>
      )}
    </div>
  );
}

interface ConditionProps {
  readonly label: string;
  readonly name: keyof Route;
  readonly value: string | undefined;
  readonly options: readonly Option[] | undefined;
  /** Says what is not offered. */
  readonly more?: string | undefined;
}

// An empty value is a condition too, so each has a mark in front that "Any" lacks.
function Condition({ label, name, value, options = [], more }: ConditionProps): VNode {
  const isOffered = value === undefined || options.some(([offered]) => offered === value);
  return (
    <Choice
      label={label}
      value={value === undefined ? '' : `=${value}`}
      onChange={(chosen) => amend({ [name]: chosen ? chosen.slice(1) : undefined, offset: '' })}
    >
      <option value="">Any</option>
      {(isOffered ? options : [...options, [value, value]]).map(([offered, text]) => (
        <option key={offered} value={`=${offered}`}>
          {text}
        </option>
      ))}
      {more && <option disabled>{more}</option>}
    </Choice>
  );
}
