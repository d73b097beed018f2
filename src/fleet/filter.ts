import type { Caller } from '../access/caller.js';
import { profileAuid, type Service } from '../mc/services.js';
import type { Conditions } from '../store/fleet/profiles.js';
import { label, type LabelKind } from '../store/labels.js';
import { collapse } from '../xml/tree.js';
import { requireFinding } from './findings.js';
import type { Fleet } from './fleet.js';
import { scopeOf } from './scope.js';

/** Conditions on profiles, combined with "and". All but `q` are exact. */
export interface Filter {
  readonly organisation?: string | undefined;
  readonly group?: string | undefined;
  readonly emergencyGroup?: string | undefined;
  readonly service?: Service | undefined;
  readonly finding?: string | undefined;
  readonly status?: 'enabled' | 'disabled' | undefined;
  readonly q?: string | undefined;
}

export async function conditionsOf(fleet: Fleet, caller: Caller, filter: Filter): Promise<Conditions> {
  const { organisation, group, emergencyGroup, service, finding, status, q } = filter;
  const scope = scopeOf(fleet.documents, caller);
  if (finding !== undefined) await requireFinding(fleet, caller, finding);
  // A profile's values are tokens, whose white space does not count.
  const exactly = (kind: LabelKind, value: string | undefined): string[] =>
    value === undefined ? [] : [label(kind, collapse(value))];
  return {
    scope: { ...scope, auids: scope.auids.filter((auid) => !service || auid === profileAuid(service)) },
    labels: [
      ...exactly('status', status === 'disabled' ? status : undefined),
      ...exactly('emergency', emergencyGroup),
      ...exactly('group', group),
      ...exactly('finding', finding),
      ...exactly('organisation', organisation),
    ],
    without: status === 'enabled' ? label('status', 'disabled') : undefined,
    text: q?.trim(),
  };
}
