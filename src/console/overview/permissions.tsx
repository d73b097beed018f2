import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { Preview } from '../../http/api/preview.js';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { PERMISSIONS, type Permission } from '../../mc/profile/permissions/catalogue.js';
import { Card } from '../controls/card.js';
import { Switch } from '../controls/switch.js';
import type { Editing } from '../document/editing.js';
import { sentence } from '../words.js';

export function Permissions({ preview, editing }: { preview: Preview; editing: Editing }): VNode {
  const { service, permissions } = preview.explanation;
  const [filter, setFilter] = useState('');
  const shown = [...PERMISSIONS[service].values()]
    .filter(({ name }) => preview.editionPermissions.includes(name) || name in permissions)
    .filter(({ name, topic, meaning }) =>
      `${name} ${topic} ${meaning}`.toLowerCase().includes(filter.trim().toLowerCase()),
    );
  return (
    <>
      <div class="row">
        <input
          type="search"
          aria-label="Filter permissions"
          placeholder="Filter permissions"
          onInput={(event) => setFilter(event.currentTarget.value)}
        />
        {editing.mayEdit && (
          <p class="quiet">
            A dashed switch is not stated in the profile. It shows the standard's default, if there is one.
          </p>
        )}
      </div>
      {shown.length === 0 && <p class="quiet">No permission of this edition matches “{filter}”.</p>}
      <div class="topics">
        {[...Map.groupBy(shown, ({ topic }) => topic)].map(([topic, rows]) => (
          <Card key={topic} title={topic}>
            <ul class="rows">
              {rows.map((row) => (
                <Row key={row.name} permission={row} inEffect={permissions[row.name]} editing={editing} />
              ))}
            </ul>
          </Card>
        ))}
      </div>
    </>
  );
}

interface RowProps {
  readonly permission: Permission;
  readonly inEffect: Explanation['permissions'][string] | undefined;
  readonly editing: Editing;
}

function Row({ permission: { name, meaning }, inEffect, editing }: RowProps): VNode {
  const row = useRef<HTMLLIElement>(null);
  const { value = null, source, note, idle } = inEffect ?? {};
  const set = (wanted: boolean | null): void =>
    editing.attempt(editing.edit({ kind: 'permission', name, value: wanted }));
  const clear = (): void => {
    set(null);
    // The button is about to go, and the keyboard's place with it.
    row.current?.querySelector('button')?.focus();
  };
  const state =
    value === null ? 'Not stated' : `${value ? 'Allowed' : 'Denied'}${source === 'default' ? ' by default' : ''}`;
  return (
    <li ref={row}>
      {editing.mayEdit ? (
        <Switch label={meaning} value={value} implied={source !== 'rule'} describedBy={name} onChange={set} />
      ) : (
        <span class={`badge mark ${value ? 'good' : ''}`} aria-hidden="true">
          {value ? 'Yes' : value === null ? '–' : 'No'}
        </span>
      )}
      <div>
        {meaning}
        <small>
          <span id={name} class={source === 'rule' ? 'stated' : ''}>
            {state}
          </span>{' '}
          · {name}
        </small>
        {note && <small class={idle ? 'toned warning' : undefined}>{sentence(note)}</small>}
      </div>
      {editing.mayEdit && source === 'rule' && (
        <button class="plain" aria-label={`Clear: ${meaning}`} title="Take it out of the profile" onClick={clear}>
          Clear
        </button>
      )}
    </li>
  );
}
