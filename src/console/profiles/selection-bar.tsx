import type { VNode } from 'preact';
import { useWork, WorkProgress } from '../change/work.js';
import { DialogButton } from '../controls/dialog-button.js';
import { download } from '../controls/download.js';
import { linkToPage } from '../route.js';
import { useSession } from '../session.js';
import { counted, figure } from '../words.js';
import { countOf, selectionInWords, selectionJson, type Selection } from './selection.js';

interface Props {
  readonly selection: Selection;
  /** Of the profiles that match. Absent while they are being counted. */
  readonly total: number | undefined;
  readonly onChange: (selection: Selection | undefined) => void;
}

export function SelectionBar({ selection, total, onChange }: Props): VNode {
  const { mayWrite } = useSession();
  const count = countOf(selection);
  const isAll = selection.all !== undefined && selection.documents.length === 0;
  return (
    <div class="selection-bar" role="group" aria-label="Selection">
      <p role="status">
        {count > 0 && <strong>{figure(count)} selected · </strong>}
        {total === undefined ? 'Counting…' : counted(total, 'profile')}
      </p>
      <button
        class="plain"
        aria-disabled={isAll || total === undefined}
        onClick={() => total !== undefined && onChange({ filter: selection.filter, all: total, documents: [] })}
      >
        Select all that match
      </button>
      {count > 0 && (
        <>
          <button class="plain" onClick={() => onChange(undefined)}>
            Clear selection
          </button>
          <div class="actions">
            <RosterButton selection={selection} />
            {mayWrite && (
              <a class="button primary" href={linkToPage('change')}>
                Change {counted(count, 'profile')}
              </a>
            )}
          </div>
        </>
      )}
    </div>
  );
}

function RosterButton({ selection }: { selection: Selection }): VNode {
  const { fleet } = useSession().api;
  const work = useWork();
  const save = async (field: (name: string) => string): Promise<void> => {
    const format = field('format') === 'csv' ? 'csv' : 'xlsx';
    const roster = { selection: selectionJson(selection), format } as const;
    const { file, unknown } = await work.run((onProgress) => fleet.roster(roster, onProgress));
    download(`roster.${format}`, file);
    if (unknown.length > 0)
      throw new Error(`Saved without ${figure(unknown.length)} of the selection, deleted in the meantime.`);
  };
  return (
    <DialogButton label="Save as roster" title="Save as a roster" confirm="Save" onConfirm={save}>
      <p>{selectionInWords(selection)}.</p>
      <p class="quiet">A row for each profile, with its user, groups, findings and last fetch.</p>
      <div class="row" role="radiogroup" aria-label="Format">
        <label class="check">
          <input type="radio" name="format" value="xlsx" defaultChecked /> Workbook (.xlsx)
        </label>
        <label class="check">
          <input type="radio" name="format" value="csv" /> CSV
        </label>
      </div>
      <WorkProgress work={work} />
    </DialogButton>
  );
}
