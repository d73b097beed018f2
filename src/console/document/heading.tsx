import type { VNode } from 'preact';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { addressOf, isProfile } from '../address.js';
import { DialogButton } from '../controls/dialog-button.js';
import { useTitle } from '../controls/page.js';
import { useSession } from '../session.js';
import { authorInWords, counted, documentInWords, editionInWords, timeInWords, usageInWords } from '../words.js';
import { CopyButton } from './copy-button.js';
import type { Editing } from './editing.js';

interface Props {
  readonly editing: Editing;
  readonly explanation: Explanation | undefined;
  readonly findings: number;
}

export function Heading({ editing, explanation, findings }: Props): VNode {
  const { api } = useSession();
  const { document, mayEdit, stored, draft, commit } = editing;
  const { auid, xui, name } = addressOf(document);
  const [newest] = stored.revisions;
  const title = (isProfile(document) && (explanation?.user?.name || xui)) || name;
  const whose = title === name ? xui || 'Global' : name;
  useTitle(title);
  const kind = [usageInWords(auid), explanation?.profileName, explanation && editionInWords(explanation.edition)];
  const canPreselect = explanation?.preselectable && !explanation.preselected;

  return (
    <header class="heading">
      <div>
        <div class="title">
          <h1>
            <bdi>{title}</bdi>
          </h1>
          {!stored.etag &&
            (draft ? <span class="badge warning">Not stored</span> : <span class="badge danger">Deleted</span>)}
          {explanation?.enabled === false && <span class="badge warning">Disabled</span>}
          {explanation?.preselected && (
            <span class="badge accent">
              {explanation.preselectedByDefault ? 'Pre-selected by default' : 'Pre-selected'}
            </span>
          )}
          {findings > 0 && <span class="badge warning">{counted(findings, 'finding')}</span>}
        </div>
        <p>{kind.filter(Boolean).join(' · ')}</p>
        <p class="quiet">
          {whose}
          {newest && ` · revision ${newest.revision}, ${timeInWords(newest.time)}, by ${authorInWords(newest.author)}`}
        </p>
      </div>
      {mayEdit && stored.etag && !draft && (
        <div class="actions">
          {canPreselect && (
            <DialogButton
              label="Pre-select"
              title="Pre-select this profile?"
              confirm="Pre-select"
              onConfirm={() => commit('Pre-selected.', () => api.preselect(document))}
            >
              <p>The user's devices will start with it. Another profile that has the mark loses it in the same step.</p>
            </DialogButton>
          )}
          {explanation && <CopyButton editing={editing} explanation={explanation} />}
          <DialogButton
            label="Delete"
            title="Delete this document?"
            confirm="Delete"
            destroys
            onConfirm={() =>
              commit('Deleted.', () =>
                api.write(document, null, stored.etag, { message: `Delete ${documentInWords(document)}` }),
              )
            }
          >
            <p>Devices can no longer fetch {name}. You can restore it from its history.</p>
          </DialogButton>
        </div>
      )}
    </header>
  );
}
