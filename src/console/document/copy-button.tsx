import type { VNode } from 'preact';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import { openCopy, WHAT_IS_COPIED } from '../creation/copy.js';
import { useSession } from '../session.js';
import type { Editing } from './editing.js';

export function CopyButton({ editing, explanation }: { editing: Editing; explanation: Explanation }): VNode {
  const session = useSession();
  const copy = (field: (name: string) => string): Promise<void> => {
    const ownName = field('user') === explanation.xui ? explanation.user?.name : '';
    return openCopy(session, editing, {
      user: field('user'),
      displayName: field('displayName') || (ownName ?? ''),
      profileName: field('profileName'),
      index: Number(field('index')),
    });
  };

  return (
    <DialogButton label="Copy" title="New profile from this one" confirm="Continue" onConfirm={copy}>
      <Field label="User ID" name="user" type="uri" required hint={`Another user, or ${explanation.xui} again.`} />
      <Field label="Display name" name="displayName" />
      <Field label="Profile name" name="profileName" initial={explanation.profileName} />
      {explanation.index !== null && <Field label="Index" name="index" type="octet" initial="1" required />}
      <p class="quiet">{WHAT_IS_COPIED}</p>
    </DialogButton>
  );
}
