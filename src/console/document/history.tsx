import type { VNode } from 'preact';
import type { RevisionJson } from '../../http/api/shapes.js';
import { Awaited } from '../controls/awaited.js';
import { Card } from '../controls/card.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Comparison } from '../editor/comparison.js';
import { go, linkTo, type Route } from '../route.js';
import { useLoaded } from '../api/use-loaded.js';
import { useSession } from '../session.js';
import { actionInWords, authorInWords, documentInWords, timeInWords } from '../words.js';
import type { Editing } from './editing.js';

export function History({ editing, route }: { editing: Editing; route: Route }): VNode {
  const { revisions } = editing.stored;
  const numbered = (number?: string): RevisionJson | undefined =>
    revisions.find(({ revision }) => String(revision) === number);
  const chosen = numbered(route.revision) ?? revisions.find(({ etag }) => etag);
  const against = numbered(route.against) ?? revisions.find(({ revision }) => revision < (chosen?.revision ?? 0));
  return (
    <>
      <nav class="card revisions" aria-label="Revisions">
        {revisions.map((kept, position) => (
          <a
            key={kept.revision}
            href={linkTo({ tab: 'history', revision: String(kept.revision) })}
            aria-current={kept === chosen ? 'true' : undefined}
          >
            <strong>Revision {kept.revision}</strong> {position === 0 && <span class="badge">Current</span>}
            <small>{timeInWords(kept.time)}</small>
            <small>
              {actionInWords(kept.action)} by {authorInWords(kept.author)}
            </small>
          </a>
        ))}
      </nav>
      {chosen && <Revision key={chosen.revision} {...{ editing, chosen, against }} />}
    </>
  );
}

interface RevisionProps {
  readonly editing: Editing;
  readonly chosen: RevisionJson;
  readonly against: RevisionJson | undefined;
}

function Revision({ editing: { document, mayEdit, stored, draft, commit }, chosen, against }: RevisionProps): VNode {
  const { api } = useSession();
  const { revision, etag } = chosen;
  const texts = useLoaded(
    () => Promise.all([api.textAt(document, against), api.textAt(document, chosen)]),
    [against?.revision],
  );
  const others = stored.revisions.filter((other) => other !== chosen);
  const restore = (): Promise<void> =>
    commit(`Restored revision ${revision}.`, async () =>
      api.write(document, await api.textAt(document, chosen), stored.etag, {
        action: `restore ${revision}`,
        message: `Restore revision ${revision} of ${documentInWords(document)}`,
      }),
    );

  const actions = (
    <div class="actions">
      {others.length > 0 && (
        <label class="check">
          Compared with
          <select
            value={against?.revision ?? ''}
            onChange={(event) => go({ tab: 'history', revision: String(revision), against: event.currentTarget.value })}
          >
            {!others.some((other) => other.revision < revision) && <option value="">nothing</option>}
            {others.map((other) => (
              <option value={other.revision}>revision {other.revision}</option>
            ))}
          </select>
        </label>
      )}
      {mayEdit && etag && etag !== stored.etag && (
        <DialogButton label="Restore" title={`Restore revision ${revision}?`} confirm="Restore" onConfirm={restore}>
          <p>It is stored as a new revision, so this too can be undone.</p>
          {draft && <p>Your unsaved changes are kept apart from it.</p>}
        </DialogButton>
      )}
    </div>
  );
  return (
    <Card title={`Revision ${revision}`} action={actions}>
      <Awaited loaded={texts}>{([before, after]) => <Comparison before={before} after={after} />}</Awaited>
    </Card>
  );
}
