import type { VNode } from 'preact';
import { describeFinding } from '../../mc/profile/check/findings/catalogue.js';
import { sentence } from '../words.js';

/** The cure, above the profiles that need it. */
export function FindingNote({ id }: { id: string }): VNode {
  const { title, cure } = describeFinding(id);
  return (
    <p class="notice warning">
      <strong>{sentence(title)}</strong> {sentence(cure)}
    </p>
  );
}
