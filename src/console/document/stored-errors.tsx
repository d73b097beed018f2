import type { VNode } from 'preact';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { Notice } from '../controls/notice.js';
import { linkTo } from '../route.js';
import { counted, sentence } from '../words.js';

/** Of a profile that was stored under earlier rules. */
export function StoredErrors({ explanation: { errors, errorCount } }: { explanation: Explanation }): VNode | null {
  const [first] = errors;
  if (!first) return null;
  return (
    <Notice tone="danger">
      <p>
        <strong>This profile is not valid.</strong>{' '}
        <a href={linkTo({ tab: 'xml', line: String(first.line) })}>Line {first.line}</a>: {sentence(first.message)}{' '}
        {errorCount > 1 && `It has ${counted(errorCount - 1, 'more error')}. `}
        It is still served, and an edit that adds no error can be saved.
      </p>
    </Notice>
  );
}
