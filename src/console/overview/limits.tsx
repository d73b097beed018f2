import type { VNode } from 'preact';
import type { Preview } from '../../http/api/preview.js';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import type { Limit } from '../../mc/profile/edits/limits.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import type { Editing } from '../document/editing.js';
import { Facts } from './facts.js';

export function Limits({ preview: { explanation, editable }, editing }: { preview: Preview; editing: Editing }): VNode {
  const change = (field: (name: string) => string): Promise<void> =>
    editing.edit(
      ...editable.limits.flatMap(({ id, value }): ProfileEdit[] =>
        field(id) === (value ?? '') ? [] : [{ kind: 'limit', id, value: field(id) || null }],
      ),
    );
  const edit = editing.mayEdit && editable.limits.length > 0 && (
    <DialogButton label="Edit limits" look="plain" title="Limits" confirm="Done" onConfirm={change}>
      {editable.limits.map((limit) => (
        <Field key={limit.id} label={limit.label} name={limit.id} initial={limit.value} hint={hintOf(limit)} />
      ))}
      <p class="quiet">An empty field takes the limit out of the profile.</p>
    </DialogButton>
  );
  return (
    <Card title="Limits" action={edit}>
      {explanation.limits.length === 0 ? (
        <p class="quiet">The profile states none.</p>
      ) : (
        <Facts facts={explanation.limits} />
      )}
    </Card>
  );
}

function hintOf({ form, min, max, unit }: Limit): string {
  if (form === 'duration') return 'Such as PT30S for 30 seconds, or PT5M for 5 minutes';
  return `${min} ${max === null ? 'or more' : `to ${max}`}${unit ? `, in ${unit}` : ''}`;
}
