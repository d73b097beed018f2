import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { DialogButton } from '../controls/dialog-button.js';
import { Notice } from '../controls/notice.js';
import { linkTo } from '../route.js';
import { useSession } from '../session.js';
import { counted, sentence, timeInWords } from '../words.js';
import type { Editing } from './editing.js';
import { Overtaken } from './overtaken.js';
import { byKind, countOf, type Remark } from './remarks.js';

interface Props {
  readonly editing: Editing;
  readonly remarks: readonly Remark[];
  readonly isReviewing: boolean;
}

export function SaveBar({ editing, remarks, isReviewing }: Props): VNode {
  const { drafts } = useSession();
  const { draft, outcome, isOvertaken, attempt, save, discard } = editing;
  useLayoutEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      if (event.key !== 's' || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      attempt(save());
    };
    addEventListener('keydown', listen);
    return () => removeEventListener('keydown', listen);
  });

  return (
    <footer class={(draft ?? outcome.done ?? outcome.failed) ? 'save-bar shown' : 'save-bar'}>
      {outcome.failed && <Notice tone="danger">{outcome.failed}</Notice>}
      {draft?.warnings?.map((warning) => (
        <Notice tone="warning">{sentence(warning)}</Notice>
      ))}
      {draft && !drafts.areKept && <Notice tone="warning">This draft is too large to survive a reload.</Notice>}
      {isOvertaken && <Overtaken editing={editing} isReviewing={isReviewing} />}
      <div class="row">
        <p role="status">
          {draft ? <strong>Unsaved changes</strong> : outcome.done && <span class="all-clear">{outcome.done}</span>}
        </p>
        {!draft && outcome.time && <small>{timeInWords(outcome.time)}</small>}
        {draft &&
          byKind(remarks).map(({ noun, tone, remarks: some }) => (
            <a key={noun} class={`badge ${tone}`} href={linkTo({ tab: 'xml', line: String(some[0]?.line) })}>
              {counted(countOf(some), noun)}
            </a>
          ))}
        {draft && (
          <div class="actions">
            {!isReviewing && !isOvertaken && <a href={linkTo({ tab: 'changes' })}>Review</a>}
            <DialogButton
              label="Discard"
              title="Discard your changes?"
              confirm="Discard"
              destroys
              onConfirm={() => Promise.resolve().then(discard)}
            >
              <p>What you have not saved in this document is lost.</p>
            </DialogButton>
            <button class="primary" aria-keyshortcuts="Control+S" onClick={() => attempt(save())}>
              {draft.base.etag ? 'Save' : 'Create'}
            </button>
          </div>
        )}
      </div>
    </footer>
  );
}
