import type { Caller } from '../access/caller.js';
import type { Service } from '../mc/services.js';
import { tally } from '../store/fleet/tallies.js';
import { label } from '../store/labels.js';
import { changesets, withDelivery, type Changeset } from './changesets.js';
import { countFindings, type FindingCounts } from './findings.js';
import type { Fleet } from './fleet.js';
import { organisations, type Organisation } from './organisations.js';
import { scopeOf } from './scope.js';

export interface Figures {
  readonly profiles: number;
  readonly disabled: number;
  readonly services: { readonly service: Service; readonly profiles: number }[];
  readonly organisations: Organisation[];
  readonly findings: FindingCounts;
  readonly changesets: Changeset[];
}

const RECENT_CHANGESETS = 5;

/** The answer to "is my fleet all right?". */
export async function figuresOf(fleet: Fleet, caller: Caller): Promise<Figures> {
  const { documents } = fleet;
  const [all, [disabled], findings, recent] = await Promise.all([
    organisations(fleet, caller),
    tally(documents.store.sql, scopeOf(documents, caller), 'status', label('status', 'disabled')),
    countFindings(fleet, caller),
    changesets(fleet, caller, { limit: RECENT_CHANGESETS }),
  ]);
  const sum = (countOf: (organisation: Organisation) => number | undefined): number =>
    all.reduce((total, organisation) => total + (countOf(organisation) ?? 0), 0);
  return {
    profiles: sum(({ profiles }) => profiles),
    disabled: disabled?.profiles ?? 0,
    services: caller.scopes.map((service) => ({ service, profiles: sum(({ services }) => services[service]) })),
    organisations: all,
    findings,
    changesets: await Promise.all(recent.map((changeset) => withDelivery(fleet, caller, changeset))),
  };
}
