import type { VNode } from 'preact';
import { PERMISSIONS } from '../../mc/profile/permissions/catalogue.js';
import { SERVICES, TITLES, type Service } from '../../mc/services.js';
import { Choice, TextInput, Tick } from '../controls/inputs.js';
import { KNOWN_GROUPS, type NameAfter } from '../groups/known.js';
import { ACTIONS, type Step } from './steps.js';

interface Props {
  readonly step: Step;
  /** If the selection is of one service. */
  readonly service: Service | undefined;
  readonly nameAfter: NameAfter;
  readonly onChange: (step: Step) => void;
}

export function StepFields({ step, service, nameAfter, onChange }: Props): VNode {
  const { action } = step;
  const set = (changes: Partial<Step>): void => onChange({ ...step, ...changes });
  const groupField = { type: 'uri', required: true, list: KNOWN_GROUPS } as const;
  const named = (uri: string, next: string): string => nameAfter({ uri, name: step.name }, next);
  return (
    <>
      <Choice label="Action" value={action} onChange={(chosen) => set({ action: chosen as Step['action'], name: '' })}>
        {Object.entries(ACTIONS).map(([value, label]) => (
          <option value={value}>{label}</option>
        ))}
      </Choice>
      {action.endsWith('-group') && (
        <TextInput
          {...groupField}
          label="Group ID"
          value={step.group}
          onChange={(group) => set(action === 'add-group' ? { group, name: named(step.group, group) } : { group })}
        />
      )}
      {action === 'replace-group' && (
        <TextInput
          {...groupField}
          label="Replace with"
          value={step.replacement}
          onChange={(replacement) => set({ replacement, name: named(step.replacement, replacement) })}
        />
      )}
      {(action === 'add-group' || action === 'replace-group') && (
        <TextInput label="Group name" value={step.name} onChange={(name) => set({ name })} />
      )}
      {action === 'add-group' && (
        <Tick label="Joins at sign-in" value={step.implicit} onChange={(implicit) => set({ implicit })} />
      )}
      {(action === 'allow' || action === 'deny') && (
        <Choice label="Permission" required value={step.permission} onChange={(permission) => set({ permission })}>
          <option value="">Choose…</option>
          <PermissionOptions services={service ? [service] : SERVICES} />
        </Choice>
      )}
    </>
  );
}

/** A permission that several services have stands once, under their names. */
function PermissionOptions({ services }: { services: readonly Service[] }): VNode {
  const all = services.flatMap((service) => [...PERMISSIONS[service].values()]);
  const distinct = all.filter((permission) => permission === all.find(({ name }) => name === permission.name));
  const whose = (name: string): string =>
    services.flatMap((service) => (PERMISSIONS[service].has(name) ? TITLES[service] : [])).join(', ');
  return (
    <>
      {[...Map.groupBy(distinct, ({ topic }) => topic)].map(([topic, permissions]) => (
        <optgroup label={topic}>
          {permissions.map(({ name, meaning }) => (
            <option value={name}>{services.length > 1 ? `${meaning} (${whose(name)})` : meaning}</option>
          ))}
        </optgroup>
      ))}
    </>
  );
}
