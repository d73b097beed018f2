import type { VNode } from 'preact';
import type { ChangeResult } from '../../http/api/fleet/shapes.js';
import { Diff } from '../changesets/diff.js';
import { Card } from '../controls/card.js';
import { Form } from '../controls/form.js';
import { Notice } from '../controls/notice.js';
import { counted, documentInWords, figure, sentence } from '../words.js';
import { Obstacles } from './obstacles.js';
import { OutOfScope } from './out-of-scope.js';
import { WorkProgress, type Work } from './work.js';

interface Props {
  readonly result: ChangeResult;
  readonly work: Work;
  readonly onApply: () => Promise<void>;
}

export function ChangePreview({ result, work, onApply }: Props): VNode {
  const { changed, unchanged, findings, samples, overridden, outOfScope } = result;
  const stranded = new Set(overridden.flatMap(({ kind, subject }) => (kind === 'emergency' ? subject : []))).size;
  return (
    <Card title="Preview" takesFocus>
      <Form isHeld={work.isRunning} onSubmit={onApply}>
        <div class="row">
          <p>
            <strong>{changed.length > 0 ? counted(changed.length, 'profile') : 'No profile'} will change.</strong>{' '}
            {unchanged > 0 && `${figure(unchanged)} ${unchanged === 1 ? 'is' : 'are'} already so.`} Nothing is stored
            yet.
          </p>
          {changed.length > 0 && (
            <button class={stranded > 0 ? 'primary destroys end' : 'primary end'}>
              Apply to {counted(changed.length, 'profile')}
            </button>
          )}
        </div>
        <WorkProgress work={work} />
        {stranded > 0 && (
          <Notice tone="danger">An emergency call or alert loses its target in {counted(stranded, 'profile')}.</Notice>
        )}
        <OutOfScope services={outOfScope} />
        <Obstacles obstacles={overridden} />
        {findings.map(({ id, title, cure, documents }) => (
          <Notice key={id} tone="warning">
            <p>
              <strong>
                New finding in {counted(documents, 'profile')}: {sentence(title)}
              </strong>{' '}
              {sentence(cure)}
            </p>
          </Notice>
        ))}
        {samples.length > 0 && (
          <div>
            <h3>{samples.length < changed.length ? 'Samples of the differences' : 'Differences'}</h3>
            {samples.map(({ document, diff }, position) => (
              <details key={document} open={position === 0}>
                <summary>{documentInWords(document)}</summary>
                <Diff diff={diff} />
              </details>
            ))}
          </div>
        )}
      </Form>
    </Card>
  );
}
