import type { VNode } from 'preact';
import type { Upload, UploadProblem } from '../../fleet/provisioning/upload-result.js';
import { WorkProgress, type Work } from '../change/work.js';
import { Card } from '../controls/card.js';
import { Form } from '../controls/form.js';
import { Notice } from '../controls/notice.js';
import { counted, documentInWords, figure, sentence } from '../words.js';

interface Props {
  readonly upload: Upload;
  readonly work: Work;
  readonly onStore: () => Promise<void>;
}

const EFFECTS = {
  created: <span class="badge good">New</span>,
  changed: <span class="badge warning">Replaces</span>,
  unchanged: <span class="badge">Already so</span>,
};

export function UploadPreview({
  upload: { counts, documents, problems, notes, noteCount },
  work,
  onStore,
}: Props): VNode {
  const { created, changed, unchanged, refused, withFindings } = counts;
  const isRefused = problems.length > 0;
  const unlisted = created + changed + unchanged - documents.length;
  const figures = [
    `${figure(created)} new`,
    `${figure(changed)} replaced`,
    `${figure(unchanged)} already so`,
    withFindings > 0 && `${figure(withFindings)} with findings`,
    refused > 0 && `${figure(refused)} refused`,
  ];
  return (
    <Card title="Preview" takesFocus>
      <Form isHeld={work.isRunning} onSubmit={onStore}>
        <div class="row">
          <p>
            <strong>{figures.filter(Boolean).join(', ')}.</strong> Nothing is stored yet.
          </p>
          {!isRefused && created + changed > 0 && (
            <button class="primary end">Store {counted(created + changed, 'document')}</button>
          )}
        </div>
        <WorkProgress work={work} />
        {isRefused && (
          <Notice tone="danger">Nothing can be stored until these are corrected. Then choose the file again.</Notice>
        )}
        <Remarks label="Problems" remarks={problems} />
        {refused > problems.length && <p class="quiet">Only the first {figure(problems.length)} are listed.</p>}
        <Remarks label="Notes" remarks={notes} />
        {noteCount > notes.length && (
          <p class="quiet">
            Only the first {figure(notes.length)} of {counted(noteCount, 'note')} are listed.
          </p>
        )}
        {documents.length > 0 && (
          <table aria-label="Documents">
            <thead>
              <tr>
                <th>From</th>
                <th>Document</th>
                <th>Effect</th>
              </tr>
            </thead>
            <tbody>
              {documents.map(({ source, document, effect, findings }) => (
                <tr>
                  <td class="source">{source}</td>
                  <td>
                    {documentInWords(document)}
                    {findings.map(({ message }) => (
                      <small class="toned warning">{sentence(message)}</small>
                    ))}
                  </td>
                  <td class="narrow">{EFFECTS[effect]}</td>
                </tr>
              ))}
            </tbody>
          </table>
        )}
        {unlisted > 0 && <p class="quiet">and {counted(unlisted, 'more document')}</p>}
      </Form>
    </Card>
  );
}

function Remarks({ label, remarks }: { label: string; remarks: readonly UploadProblem[] }): VNode | null {
  if (remarks.length === 0) return null;
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          <th>Where</th>
          <th>{label}</th>
        </tr>
      </thead>
      <tbody>
        {remarks.map(({ source, message }) => (
          <tr>
            <td class="source">{source}</td>
            <td>{sentence(message)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}
