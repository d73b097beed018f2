import type { VNode } from 'preact';
import type { ChangeRequest, ObstacleJson } from '../../http/api/fleet/shapes.js';
import type { Obstructed } from '../api/long-answer.js';
import { Card } from '../controls/card.js';
import { Form } from '../controls/form.js';
import { Notice } from '../controls/notice.js';
import { sentence } from '../words.js';
import { Obstacles } from './obstacles.js';
import { WorkProgress, type Work } from './work.js';

export type Overrides = Pick<ChangeRequest, 'force' | 'skipUnknown'>;

interface Hurdle {
  readonly kind: ObstacleJson['kind'];
  readonly advice: string;
  readonly label?: string;
  readonly overrides?: Overrides;
}

// In the order in which they have to be dealt with.
const HURDLES: readonly Hurdle[] = [
  { kind: 'failed', advice: 'Change the steps, or take these profiles out of the selection.' },
  {
    kind: 'unknown',
    advice: 'Some of the selected profiles are gone.',
    label: 'Preview without them',
    overrides: { skipUnknown: true },
  },
  {
    kind: 'emergency',
    advice: 'An emergency call or alert would lose its target. Add a step that sets another emergency group.',
    label: 'Preview it anyway',
    overrides: { force: true },
  },
];

interface Props {
  readonly refusal: Obstructed;
  readonly work: Work;
  readonly onOverride: (overrides: Overrides) => Promise<void>;
}

/** Where the operator may overrule the refusal, that leads to another preview, never straight to the change. */
export function ChangeRefused({ refusal: { message, obstacles }, work, onOverride }: Props): VNode {
  const hurdle = HURDLES.find(({ kind }) => obstacles.some((obstacle) => obstacle.kind === kind));
  const { advice, label, overrides = {} } = hurdle ?? {};
  return (
    <Card title="Refused" takesFocus>
      <Form isHeld={work.isRunning} onSubmit={() => onOverride(overrides)}>
        <Notice tone="danger">
          {sentence(message)} {advice}
        </Notice>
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
