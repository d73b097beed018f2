import type { VNode } from 'preact';
import { Card } from '../controls/card.js';
import { Comparison } from '../editor/comparison.js';
import type { Editing } from './editing.js';
import { stepsInWords } from './steps.js';

export function Changes({ editing: { draft, stored, xml, isOvertaken } }: { editing: Editing }): VNode {
  const base = draft?.base.xml ?? xml;
  return (
    <>
      {isOvertaken && (
        <Card title="Their changes">
          <Comparison before={base} after={stored.xml} />
        </Card>
      )}
      <Card title="Your changes">
        {draft?.edits && (
          <ul class="steps">
            {stepsInWords(draft.edits).map((step) => (
              <li>{step}</li>
            ))}
          </ul>
        )}
        <Comparison before={base} after={xml} />
      </Card>
    </>
  );
}
