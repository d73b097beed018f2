import type { VNode } from 'preact';
import type { Explanation } from '../../profiles/explain/explanation.js';
import { Card } from '../controls/card.js';
import { Switch } from '../controls/switch.js';
import type { Editing } from '../document/editing.js';
import { Areas } from './areas.js';
import { Groups } from './groups.js';

export function Overview({ explanation, editing }: { explanation: Explanation; editing: Editing }): VNode {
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
              ['Role', participantType],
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
