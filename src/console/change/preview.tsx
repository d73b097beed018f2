import type { VNode } from 'preact';
import type { ChangeRequest, ChangeResult } from '../../http/api/fleet/shapes.js';
import type { Obstructed } from '../api/long-answer.js';
import { Diff } from '../changesets/diff.js';
import { Card } from '../controls/card.js';
import { Form } from '../controls/form.js';
import { Notice } from '../controls/notice.js';
import { counted, documentInWords, figure, sentence } from '../words.js';
import { Obstacles } from './obstacles.js';
import type { Step } from './steps.js';
import { WorkProgress, type Work } from './work.js';

export type Overrides = Pick<ChangeRequest, 'force' | 'skipUnknown'>;

export interface Previewed {
  readonly steps: readonly Step[];
  readonly request: ChangeRequest;
  readonly outcome: ChangeResult | Obstructed;
}

interface PreviewProps {
  readonly result: ChangeResult;
  readonly work: Work;
  readonly onApply: () => Promise<void>;
}

export function ChangePreview({ result, work, onApply }: PreviewProps): VNode {
  const { changed, unchanged, findings, samples, overridden } = result;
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

interface RefusedProps {
  readonly refusal: Obstructed;
  readonly work: Work;
  readonly onOverride: (overrides: Overrides) => Promise<void>;
}

/** Where the operator may overrule the refusal, that leads to another preview, never straight to the change. */
export function ChangeRefused({ refusal: { message, obstacles }, work, onOverride }: RefusedProps): VNode {
  const kinds = new Set(obstacles.map(({ kind }) => kind));
  const [label, overrides]: [string?, Overrides?] = kinds.has('failed')
    ? []
    : kinds.has('unknown')
      ? ['Preview without them', { skipUnknown: true }]
      : kinds.has('emergency')
        ? ['Preview it anyway', { force: true }]
        : [];
  return (
    <Card title="Refused" takesFocus>
      <Form isHeld={work.isRunning} onSubmit={() => onOverride(overrides ?? {})}>
        <Notice tone="danger">{sentence(message)}</Notice>
        <Obstacles obstacles={obstacles} />
        {label && (
          <div class="actions">
            <button>{label}</button>
          </div>
        )}
        <WorkProgress work={work} />
      </Form>
    </Card>
  );
}
