import type { VNode } from 'preact';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { Switch } from '../controls/switch.js';
import type { Editing } from '../document/editing.js';
import { Remarks, type Remark } from '../document/remarks.js';
import { Areas } from './areas.js';
import { Groups } from './groups.js';

interface Props {
  readonly explanation: Explanation;
  readonly remarks: readonly Remark[];
  readonly editing: Editing;
}

/** Findings come and go in the column that has no controls, so that no button moves under the pointer. */
export function Overview({ explanation, remarks, editing }: Props): VNode {
  const { user, xui, organisation, participantType, aliases, enabled, groups, areas, limits, lists } = explanation;
  const status = (
    <label class="check">
      {enabled ? 'Enabled' : 'Disabled'}
      <Switch
        label="Profile enabled"
        value={enabled}
        onChange={(value) => editing.attempt(editing.edit({ kind: 'status', enabled: value }))}
      />
    </label>
  );
  const reach = lists.map(({ label, anyone, entries }): Fact => {
    return [label, anyone ? 'Anyone' : entries.map(({ uri, name }) => name ?? uri).join(', ')];
  });
  return (
    <div class="columns">
      <div>
        <Card title="User" action={status}>
          <Facts
            facts={[
              ['ID', user?.uri],
              ['XUI', xui === user?.uri ? null : xui],
              ['Organisation', organisation],
              ['Participant type', participantType],
              ['Aliases', aliases.join(', ')],
            ]}
          />
        </Card>
        <Groups groups={groups} editing={editing} />
        {limits.length + lists.length > 0 && (
          <Card title="Contacts and limits">
            <Facts facts={[...reach, ...limits.map(({ label, value }): Fact => [label, value])]} />
          </Card>
        )}
      </div>
      <div>
        {remarks.length > 0 && <Remarks remarks={remarks} />}
        <Emergency routes={explanation.emergency} />
        {areas.length > 0 && <Areas areas={areas} />}
      </div>
    </div>
  );
}

type Fact = readonly [label: string, value: string | null | undefined];

function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value)
        .map(([label, value]) => (
          <>
            <dt>{label}</dt>
            <dd>{value}</dd>
          </>
        ))}
    </dl>
  );
}

function Emergency({ routes }: { routes: Explanation['emergency'] }): VNode {
  return (
    <Card title="Emergency">
      <ul class="rows">
        {routes.map(({ kind, label, allowed, targets, reaches }) => (
          <li key={kind}>
            <div>
              {label}
              <small>{targets.length > 0 ? `To ${reaches}` : 'No target in this profile'}</small>
            </div>
            <span class={allowed ? 'badge good' : allowed === false ? 'badge danger' : 'badge'}>
              {allowed ? 'Allowed' : allowed === false ? 'Denied' : 'Not stated'}
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
