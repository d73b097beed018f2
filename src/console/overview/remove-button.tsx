import type { VNode } from 'preact';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import type { Editing } from '../document/editing.js';

export function RemoveButton({
  what,
  edit,
  editing,
}: {
  what: string;
  edit: ProfileEdit;
  editing: Editing;
}): VNode | null {
  if (!editing.mayEdit) return null;
  return (
    <button
      class="plain"
      aria-label={`Remove ${what}`}
      onClick={({ currentTarget }) => {
        editing.attempt(editing.edit(edit));
        // The button is about to go, and the keyboard's place with it.
        currentTarget.closest('.card')?.querySelector('button')?.focus({ preventScroll: true });
      }}
    >
      Remove
    </button>
  );
}
