import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ChangedDocument as ChangedDocumentJson } from '../../http/api/fleet/shapes.js';
import { addressOf } from '../address.js';
import { useLoaded } from '../api/use-loaded.js';
import { Awaited } from '../controls/awaited.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { usageInWords } from '../words.js';
import { Diff } from './diff.js';

interface Props {
  readonly changeset: number;
  readonly item: ChangedDocumentJson;
  readonly startsOpen: boolean;
}

const EFFECTS = { created: 'Created', changed: 'Changed', deleted: 'Deleted' };

/** The difference is fetched when its row is opened. */
export function ChangedDocument({ changeset, item, startsOpen }: Props): VNode {
  const { document, user, effect, revision, changedSince } = item;
  const { auid, name } = addressOf(document);
  const [isOpen, setOpen] = useState(startsOpen);
  return (
    <details open={isOpen} onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>
        {user || name} <span class="quiet">{usageInWords(auid)}</span> <span class="badge">{EFFECTS[effect]}</span>{' '}
        {changedSince && <span class="badge warning">Changed since</span>}
      </summary>
      {isOpen && (
        <>
          <p class="row">
            <a href={linkTo({ document })}>Open {name}</a>
            <a href={linkTo({ document, tab: 'history', revision: String(revision) })}>Revision {revision}</a>
          </p>
          <Difference changeset={changeset} document={document} />
        </>
      )}
    </details>
  );
}

function Difference({ changeset, document }: { changeset: number; document: string }): VNode {
  const { fleet } = useSession().api;
  const loaded = useLoaded(() => fleet.difference(changeset, document), []);
  return <Awaited loaded={loaded}>{({ diff }) => <Diff diff={diff} />}</Awaited>;
}
