import type { VNode } from 'preact';
import type { Preview } from '../../http/api/preview.js';
import type { EditableList } from '../../mc/profile/edits/editable.js';
import type { ExplainedList, Party } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import type { Editing } from '../document/editing.js';
import { Details } from './facts.js';
import { ProSeFields, proSeOf } from './pro-se.js';
import { RemoveButton } from './remove-button.js';

/** Each list as it takes effect, with any entry that is written in it but has none. */
export function Contacts({ preview, editing }: { preview: Preview; editing: Editing }): VNode {
  const { lists } = preview.explanation;
  const written = preview.editable.lists;
  const idle = written
    .filter(({ id, entries }) => entries.length > 0 && !lists.some((list) => list.id === id))
    .map(({ id, label }): ExplainedList => ({ id, label, anyone: false, entries: [] }));
  return (
    <Card
      title="Contacts"
      action={editing.mayEdit && written.length > 0 && <AddButton lists={written} editing={editing} />}
    >
      {lists.length + idle.length === 0 && <p class="quiet">The profile lists nobody.</p>}
      {[...lists, ...idle].map((list) => (
        <List key={list.id} list={list} written={written.find(({ id }) => id === list.id)} editing={editing} />
      ))}
    </Card>
  );
}

interface ListProps {
  readonly list: ExplainedList;
  readonly written: EditableList | undefined;
  readonly editing: Editing;
}

function List({ list: { id, label, anyone, entries, details = [] }, written, editing }: ListProps): VNode {
  const isWritten = (uri: string): boolean => !!written?.entries.some((entry) => entry.uri === uri);
  const idle = (written?.entries ?? [])
    .filter(({ uri }) => !entries.some((entry) => entry.uri === uri))
    .map((entry): Party => ({ ...entry, details: ['listed to no effect'] }));
  return (
    <div class="contacts">
      <h3>
        {label} {anyone && <span class="badge accent">Anyone</span>}
      </h3>
      <Details of={details} />
      <ul class="rows" aria-label={label}>
        {[...entries, ...idle].map(({ uri, name, details: more = [] }) => (
          <li>
            <div>
              <bdi>{name ?? uri}</bdi>
              <Details of={[name && uri, ...more]} />
            </div>
            {isWritten(uri) && (
              <RemoveButton what={name ?? uri} edit={{ kind: 'remove-contact', list: id, uri }} editing={editing} />
            )}
          </li>
        ))}
      </ul>
    </div>
  );
}

function AddButton({ lists, editing }: { lists: readonly EditableList[]; editing: Editing }): VNode {
  const add = (field: (name: string) => string): Promise<void> =>
    editing.edit({
      kind: 'add-contact',
      list: field('list'),
      uri: field('uri'),
      name: field('name') || undefined,
      proSe: proSeOf(field),
    });
  return (
    <DialogButton label="Add contact" look="plain" title="Add a contact" confirm="Add" onConfirm={add}>
      <div class="field">
        <label for="contact-list">List</label>
        <select id="contact-list" name="list">
          {lists.map(({ id, label }) => (
            <option value={id}>{label}</option>
          ))}
        </select>
      </div>
      <Field label="Contact's ID" name="uri" type="uri" required hint="One that is listed already gets the new name." />
      <Field label="Name" name="name" />
      <ProSeFields required={false} />
    </DialogButton>
  );
}
