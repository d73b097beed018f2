import type { VNode } from 'preact';
import type { Preview } from '../../http/api/preview.js';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import { Switch } from '../controls/switch.js';
import type { Editing } from '../document/editing.js';
import { Facts } from './facts.js';

export function User({ preview, editing }: { preview: Preview; editing: Editing }): VNode {
  const { user, xui, index, organisation, participantType, aliases, enabled } = preview.explanation;
  const status = enabled ? 'Enabled' : 'Disabled';
  const actions = editing.mayEdit ? (
    <div class="actions">
      <NamesButton preview={preview} editing={editing} />
      <label class="check">
        {status}
        <Switch
          label="Profile enabled"
          value={enabled}
          onChange={(value) => editing.attempt(editing.edit({ kind: 'status', enabled: value }))}
        />
      </label>
    </div>
  ) : (
    status
  );
  return (
    <Card title="User" action={actions}>
      <Facts
        facts={[
          { label: 'ID', value: user?.uri },
          { label: 'XUI', value: xui === user?.uri ? null : xui },
          { label: 'Organisation', value: organisation },
          { label: 'Participant type', value: participantType },
          { label: 'Aliases', value: aliases.join(', ') },
          { label: 'Profile index', value: index?.toString() },
          { label: 'Details', value: user?.details?.join(' · ') },
        ]}
      />
    </Card>
  );
}

function NamesButton({ preview, editing }: { preview: Preview; editing: Editing }): VNode {
  const { names } = preview.editable;
  const before = preview.explanation.aliases.join('\n');
  const change = (entered: (name: string) => string): Promise<void> => {
    const edits = names.flatMap(({ field, value }): ProfileEdit[] =>
      entered(field) === value ? [] : [{ kind: 'name', field, value: entered(field) }],
    );
    const aliases = entered('aliases')
      .split('\n')
      .flatMap((alias) => alias.trim() || []);
    if (aliases.join('\n') !== before) edits.push({ kind: 'aliases', aliases });
    return editing.edit(...edits);
  };
  return (
    <DialogButton label="Edit names" look="plain" title="Names and aliases" confirm="Done" onConfirm={change}>
      {names.map(({ field, label, value }) => (
        <Field key={field} label={label} name={field} initial={value} />
      ))}
      <Field label="Aliases" name="aliases" type="lines" initial={before} hint="One on each line." />
    </DialogButton>
  );
}
