import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Overview } from '../../http/api/fleet/shapes.js';
import { TITLES, type Service } from '../../mc/services.js';
import { Card } from '../controls/card.js';
import { Count } from '../controls/count.js';
import { linkToPage } from '../route.js';
import { figure, organisationInWords } from '../words.js';

const AT_FIRST = 8;

export function Organisations({ overview: { organisations, services, profiles } }: { overview: Overview }): VNode {
  const [showsAll, setShowsAll] = useState(false);
  const largestFirst = organisations.toSorted((a, b) => b.profiles - a.profiles);
  const toggle = organisations.length > AT_FIRST && (
    <button class="plain" onClick={() => setShowsAll(!showsAll)}>
      {showsAll ? 'Show the largest' : `Show all ${figure(organisations.length)}`}
    </button>
  );
  // Only those that the token covers: of the others, not even a count of 0 is known.
  const columns = services.map(({ service }) => service);
  const totals = Object.fromEntries(services.map((row) => [row.service, row.profiles]));
  return (
    <Card title="Profiles by organisation" action={toggle}>
      <table>
        <thead>
          <tr>
            <th>Organisation</th>
            {columns.map((service) => (
              <th class="number">{TITLES[service]}</th>
            ))}
            <th class="number">All</th>
          </tr>
        </thead>
        <tbody>
          {largestFirst.slice(0, showsAll ? undefined : AT_FIRST).map((row) => (
            <Row
              key={row.name}
              columns={columns}
              organisation={row.name}
              services={row.services}
              profiles={row.profiles}
            />
          ))}
        </tbody>
        {organisations.length > 1 && (
          <tfoot>
            <Row columns={columns} services={totals} profiles={profiles} />
          </tfoot>
        )}
      </table>
    </Card>
  );
}

interface RowProps {
  /** Absent for the whole fleet. */
  readonly organisation?: string;
  readonly columns: readonly Service[];
  readonly services: Partial<Record<Service, number>>;
  readonly profiles: number;
}

function Row({ organisation, columns, services, profiles }: RowProps): VNode {
  const label = organisation === undefined ? 'Whole fleet' : organisationInWords(organisation);
  return (
    <tr>
      <th scope="row">
        <bdi>{label}</bdi>
      </th>
      {columns.map((service) => (
        <td class="number">
          <Count
            of={services[service] ?? 0}
            what={`${TITLES[service]} profiles: ${label}`}
            href={linkToPage('profiles', { organisation, service })}
          />
        </td>
      ))}
      <td class="number">
        <Count of={profiles} what={`profiles: ${label}`} href={linkToPage('profiles', { organisation })} />
      </td>
    </tr>
  );
}
