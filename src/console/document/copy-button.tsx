import type { VNode } from 'preact';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { addressOf } from '../address.js';
import { DialogButton } from '../controls/dialog-button.js';
import { Field } from '../controls/form.js';
import { go } from '../route.js';
import { useSession } from '../session.js';
import type { Editing } from './editing.js';

export function CopyButton({ editing, explanation }: { editing: Editing; explanation: Explanation }): VNode {
  const { api, drafts } = useSession();
  const isIndexed = explanation.index !== null;

  const copy = async (field: (name: string) => string): Promise<void> => {
    const ownName = field('user') === explanation.xui ? explanation.user?.name : '';
    const { document, xml } = await api.preview(editing.document, editing.xml, {
      kind: 'copy',
      user: field('user'),
      displayName: field('displayName') || (ownName ?? ''),
      profileName: field('profileName'),
      index: Number(field('index')),
    });
    if (drafts.get(document) ?? (await api.history(document))[0]?.etag) {
      const { name } = addressOf(document);
      throw new Error(`This user already has ${name}. Choose another ${isIndexed ? 'index' : 'profile name'}.`);
    }
    drafts.set(document, { xml, base: { xml: '', etag: null } });
    go({ document });
  };

  return (
    <DialogButton label="Copy" title="New profile from this one" confirm="Continue" onConfirm={copy}>
      <Field label="User ID" name="user" type="uri" required hint={`Another user, or ${explanation.xui} again.`} />
      <Field label="Display name" name="displayName" />
      <Field label="Profile name" name="profileName" initial={explanation.profileName ?? ''} />
      {isIndexed && <Field label="Index" name="index" type="octet" initial="1" required />}
      <p class="quiet">
        Everything else is copied, also aliases and off-network IDs. You can change the copy before you store it.
      </p>
    </DialogButton>
  );
}
