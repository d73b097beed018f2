import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangesetJson, ObstacleJson } from '../../http/api/fleet/shapes.js';
import { Obstructed } from '../api/long-answer.js';
import { Obstacles } from '../change/obstacles.js';
import { OutOfScope } from '../change/out-of-scope.js';
import { useWork, WorkProgress } from '../change/work.js';
import { DialogButton } from '../controls/dialog-button.js';
import { CheckField, Field } from '../controls/form.js';
import { linkToChangeset } from '../route.js';
import { useSession } from '../session.js';
import { counted } from '../words.js';

export function UndoButton({ changeset: { id, message, documents } }: { changeset: ChangesetJson }): VNode {
  const {
    api: { fleet },
    server,
  } = useSession();
  const work = useWork();
  const [obstacles, setObstacles] = useState<readonly ObstacleJson[]>([]);

  const undo = async (field: (name: string) => string): Promise<void> => {
    const reason = field('reason');
    const request = {
      changeset: id,
      skipChanged: !!field('skip'),
      message: reason ? `Undo changeset ${id}: ${reason}` : undefined,
    };
    const undone = await work
      .run((onProgress) => fleet.undo(request, onProgress))
      .catch((error: unknown) => {
        if (error instanceof Obstructed) setObstacles(error.obstacles);
        throw error;
      });
    if (undone === null) throw new Error('Nothing is left to undo.');
    work.leadTo(linkToChangeset(undone));
  };

  return (
    <DialogButton
      label="Undo"
      subject={message}
      title={`Undo changeset ${id}?`}
      confirm="Undo"
      onOpen={() => setObstacles([])}
      onConfirm={undo}
    >
      <OutOfScope services={server.outOfScope} />
      <Obstacles obstacles={obstacles} />
      {obstacles.some(({ kind }) => kind === 'changed' || kind === 'not-kept') && (
        <CheckField label="Leave these as they are, and undo the rest" name="skip" />
      )}
      <p>
        This takes back {message ? <q>{message}</q> : 'the change'} in {counted(documents, 'document')}. What it created
        is deleted. The undo is a new change, and can be undone too.
      </p>
      <Field label="Reason" name="reason" />
      <WorkProgress work={work} />
    </DialogButton>
  );
}
