import type { VNode } from 'preact';
import type { ExplainedGroup } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import { Switch } from '../controls/switch.js';
import type { Editing } from '../document/editing.js';

export function Groups({ groups, editing }: { groups: readonly ExplainedGroup[]; editing: Editing }): VNode {
  const add = (
    <DialogButton
      label="Add group"
      title="Add a group"
      confirm="Add"
      onConfirm={(field) =>
        editing.edit({
          kind: 'add-group',
          network: field('off') ? 'off' : 'on',
          uri: field('uri'),
          name: field('name'),
        })
      }
    >
      <Field label="Group ID" name="uri" type="uri" required />
      <Field label="Name" name="name" />
      <label class="check">
        <input type="checkbox" name="off" /> For use off-network
      </label>
      <p class="quiet">The group takes the servers and the priority of the last one in the list.</p>
    </DialogButton>
  );
  return (
    <Card title="Groups" action={add}>
      {groups.length === 0 && <p class="quiet">The user has no groups.</p>}
      <ul class="rows">
        {groups.map((group) => (
          <Group key={`${group.network} ${group.uri}`} group={group} editing={editing} />
        ))}
      </ul>
    </Card>
  );
}

function Group({ group, editing: { attempt, edit } }: { group: ExplainedGroup; editing: Editing }): VNode {
  const { uri, name, network, implicit, priority, messageStore } = group;
  const title = name ?? uri;
  const details = [
    name && uri,
    priority !== null && `priority\u00a0${priority}`,
    messageStore && 'messages are stored',
  ];
  return (
    <li class="group">
      <div>
        {title}
        <small>{details.filter(Boolean).join(' · ')}</small>
      </div>
      {network === 'off' ? (
        <span class="badge">Off-network</span>
      ) : (
        <label class="check quiet" title="Implicit affiliation">
          Joins at sign-in
          <Switch
            label={`Joins at sign-in: ${title}`}
            value={implicit}
            onChange={(value) => attempt(edit({ kind: 'implicit', uri, implicit: value }))}
          />
        </label>
      )}
      <button
        class="plain"
        aria-label={`Remove ${title}`}
        onClick={() => attempt(edit({ kind: 'remove-group', network, uri }))}
      >
        Remove
      </button>
    </li>
  );
}
