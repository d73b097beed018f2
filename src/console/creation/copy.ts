import type { Copy } from '../../mc/profile/edits/copy.js';
import { addressOf } from '../address.js';
import { go } from '../route.js';
import type { Session } from '../session.js';

export const WHAT_IS_COPIED =
  'Everything else is copied, also aliases and off-network IDs. You can change the copy before you store it.';

/** Opens the copy as a draft. Throws if its place is taken. */
export async function openCopy(
  { api, drafts }: Session,
  original: { readonly document: string; readonly xml: string },
  copy: Copy,
): Promise<void> {
  const { document, xml, explanation, warnings } = await api.preview(original.document, original.xml, {
    kind: 'copy',
    ...copy,
  });
  if (drafts.get(document) ?? (await api.history(document))[0]?.etag) {
    const cure = `Choose another ${explanation.index === null ? 'profile name' : 'index'}.`;
    throw new Error(`This user already has ${addressOf(document).name}. ${cure}`);
  }
  drafts.set(document, { xml, base: { xml: '', etag: null }, warnings });
  go({ document });
}
