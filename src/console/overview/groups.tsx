import type { VNode } from 'preact';
import type { ExplainedGroup } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { CheckField, Field } from '../controls/form.js';
import { Switch } from '../controls/switch.js';
import type { Editing } from '../document/editing.js';
import { KNOWN_GROUPS, KnownGroups } from '../groups/known.js';
import { linkToPage } from '../route.js';
import { Details } from './facts.js';
import { RemoveButton } from './remove-button.js';

const SERVERS = { groupManagement: 'group server', identity: 'identity server', keyManagement: 'key server' } as const;

export function Groups({ groups, editing }: { groups: readonly ExplainedGroup[]; editing: Editing }): VNode {
  const add = editing.mayEdit && (
    <DialogButton
      label="Add group"
      look="plain"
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
      <Field label="Group ID" name="uri" type="uri" required list={KNOWN_GROUPS} />
      <KnownGroups />
      <Field label="Name" name="name" />
      <CheckField label="For use off-network" name="off" />
      {groups.length > 0 && (
        <p class="quiet">The group takes the servers and the priority of the last one in the list.</p>
      )}
    </DialogButton>
  );
  const served = groups.filter((group) => serversOf(group).length > 0);
  return (
    <Card title="Groups" action={add}>
      {groups.length === 0 && <p class="quiet">The user has no groups.</p>}
      <ul class="rows">
        {groups.map((group) => (
          <Group key={`${group.network} ${group.uri}`} group={group} editing={editing} />
        ))}
      </ul>
      {served.length > 0 && (
        <details>
          <summary>Servers of these groups</summary>
          <ul class="rows">
            {[...Map.groupBy(served, (group) => serversOf(group).join('\n'))].map(([servers, sharing]) => (
              <li>
                <div>
                  {sharing.map(({ uri, name }) => name ?? uri).join(', ')}
                  {servers.split('\n').map((server) => (
                    <small>{server}</small>
                  ))}
                </div>
              </li>
            ))}
          </ul>
        </details>
      )}
    </Card>
  );
}

function serversOf({ servers }: ExplainedGroup): string[] {
  return Object.entries(SERVERS).flatMap(([kind, label]) =>
    servers[kind as keyof typeof SERVERS].map((server) => `${label} ${server}`),
  );
}

function Group({ group, editing }: { group: ExplainedGroup; editing: Editing }): VNode {
  const { uri, name, network, implicit, priority, messageStore, details = [] } = group;
  const title = name ?? uri;
  const stored = messageStore !== undefined && `messages are ${messageStore ? '' : 'not '}stored`;
  return (
    <li class="group">
      <div>
        <a href={linkToPage('groups', { group: uri })}>
          <bdi>{title}</bdi>
        </a>
        <Details of={[name && uri, priority !== null && `priority\u00a0${priority}`, stored, ...details]} />
      </div>
      {network === 'off' ? (
        <span class="badge">Off-network</span>
      ) : editing.mayEdit ? (
        <label class="check quiet" title="Implicit affiliation">
          Joins at sign-in
          <Switch
            label={`Joins at sign-in: ${title}`}
            value={implicit}
            onChange={(value) => editing.attempt(editing.edit({ kind: 'implicit', uri, implicit: value }))}
          />
        </label>
      ) : (
        implicit && <span class="badge accent">Joins at sign-in</span>
      )}
      {editing.mayEdit && (
        <DialogButton
          label="Rename"
          subject={title}
          look="plain"
          title={`Rename ${title}`}
          confirm="Done"
          onConfirm={(field) => editing.edit({ kind: 'rename-group', uri, name: field('name') })}
        >
          <Field label="Name" name="name" initial={name} hint="What this user's radio shows for the group." />
        </DialogButton>
      )}
      <RemoveButton what={title} edit={{ kind: 'remove-group', network, uri }} editing={editing} />
    </li>
  );
}
