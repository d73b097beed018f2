import type { VNode } from 'preact';
import type { Preview } from '../../http/api/preview.js';
import type { EditableTarget } from '../../mc/profile/edits/editable.js';
import type { ExplainedGroup } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { CheckField, Field } from '../controls/form.js';
import type { Editing } from '../document/editing.js';
import { ProSeFields, proSeOf } from './pro-se.js';

export function Emergency({ preview, editing }: { preview: Preview; editing: Editing }): VNode {
  const { emergency, groups } = preview.explanation;
  const editable = editing.mayEdit ? preview.editable.targets : [];
  // The edition may have a place for a route that this profile says nothing of.
  const unstated = editable
    .filter(({ route }) => !emergency.some(({ kind }) => kind === route))
    .map(({ route, label }) => ({ kind: route, label, allowed: null, targets: [], reaches: '' }));
  return (
    <Card title="Emergency">
      {emergency.length + unstated.length === 0 && <p class="quiet">The profile has no emergency call or alert.</p>}
      <ul class="rows">
        {[...emergency, ...unstated].map(({ kind, label, allowed, targets, reaches }) => {
          const target = editable.find(({ route }) => route === kind);
          return (
            <li key={kind}>
              <div>
                {label}
                <small>{targets.length > 0 ? `To ${reaches}` : 'No target in this profile'}</small>
              </div>
              <span class={allowed ? 'badge good' : allowed === false ? 'badge danger' : 'badge'}>
                {allowed ? 'Allowed' : allowed === false ? 'Denied' : 'Not stated'}
              </span>
              {target && <TargetButton {...{ target, groups, editing }} />}
            </li>
          );
        })}
      </ul>
    </Card>
  );
}

interface TargetProps {
  readonly target: EditableTarget;
  readonly groups: readonly ExplainedGroup[];
  readonly editing: Editing;
}

const LABELS = { group: 'Group ID', user: 'User ID', either: 'Group or user ID' };

function TargetButton({ target, groups, editing }: TargetProps): VNode {
  const { route, label, to, selectable, needsProSe } = target;
  const change = (field: (name: string) => string): Promise<void> => {
    const uri = field('uri');
    // The old target's name must not pass to a new one.
    const isLeftOver = uri !== target.uri && field('name') === target.name;
    const name = (isLeftOver ? '' : field('name')) || groups.find((group) => group.uri === uri)?.name || undefined;
    return editing.edit({ kind: 'target', route, uri, name, selectable: !!field('selectable'), proSe: proSeOf(field) });
  };
  return (
    <DialogButton label="Change" subject={label} look="plain" title={label} confirm="Done" onConfirm={change}>
      <Field label={LABELS[to]} name="uri" type="uri" required initial={target.uri} list="own-groups" />
      <datalist id="own-groups">
        {to !== 'user' && groups.map(({ uri, name }) => <option value={uri}>{name}</option>)}
      </datalist>
      <Field label="Name" name="name" initial={target.name} />
      <CheckField
        label="The user's own selection goes first; this is the fallback"
        name="selectable"
        initial={selectable}
      />
      {to === 'user' && <ProSeFields required={needsProSe} />}
    </DialogButton>
  );
}
