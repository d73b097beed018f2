import type { VNode } from 'preact';
import { Card } from '../controls/card.js';
import { Comparison } from '../editor/comparison.js';
import type { Editing } from './editing.js';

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
        <Comparison before={base} after={xml} />
      </Card>
    </>
  );
}
