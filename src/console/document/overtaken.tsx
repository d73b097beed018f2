import type { VNode } from 'preact';
import { Notice } from '../controls/notice.js';
import { linkTo } from '../route.js';
import { authorInWords, timeInWords } from '../words.js';
import type { Editing } from './editing.js';

/** A colleague's change can be replaced only from the view that shows it. */
export function Overtaken({ editing, isReviewing }: { editing: Editing; isReviewing: boolean }): VNode {
  const { stored, draft, attempt, reapply, save } = editing;
  const [newest] = stored.revisions;
  return (
    <Notice tone="warning">
      <p>
        <strong>This document was {stored.etag ? 'changed' : 'deleted'} while you were editing</strong>
        {newest && `, by ${authorInWords(newest.author)} on ${timeInWords(newest.time)}`}.
      </p>
      <div class="actions">
        {!isReviewing && <a href={linkTo({ tab: 'changes' })}>Compare</a>}
        {draft?.edits && stored.etag && <button onClick={() => attempt(reapply())}>Keep both changes</button>}
        {isReviewing && <button onClick={() => attempt(save(stored))}>Replace theirs with mine</button>}
      </div>
    </Notice>
  );
}
