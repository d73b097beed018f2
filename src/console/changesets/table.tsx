import type { VNode } from 'preact';
import type { ChangesetJson } from '../../http/api/fleet/shapes.js';
import { Time } from '../controls/time.js';
import { DeliveryBar } from '../delivery/bar.js';
import { linkToChangeset } from '../route.js';
import { authorInWords, counted } from '../words.js';
import { UndoButton } from './undo-button.js';

export function ChangesetTable({
  changesets,
  offersUndo,
}: {
  changesets: ChangesetJson[];
  offersUndo: boolean;
}): VNode {
  return (
    <table class="changesets">
      <thead>
        <tr>
          <th>Change</th>
          <th>Delivery</th>
          {offersUndo && (
            <th>
              <span class="unseen">Action</span>
            </th>
          )}
        </tr>
      </thead>
      <tbody>
        {changesets.map((changeset) => {
          const { id, time, caller, message, documents, delivery } = changeset;
          return (
            <tr key={id}>
              <td>
                <a href={linkToChangeset(id)}>
                  <bdi>{message || `Changeset ${id}`}</bdi>
                </a>
                <small>
                  No. {id} · {counted(documents, 'document')} · <Time of={time} /> · by&nbsp;{authorInWords(caller)}
                </small>
              </td>
              <td>
                <DeliveryBar counts={delivery} />
              </td>
              {offersUndo && (
                <td class="narrow">
                  <UndoButton changeset={changeset} />
                </td>
              )}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
