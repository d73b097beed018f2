import { administrator, type Caller } from '../access/caller.js';
import type { Context } from '../documents/context.js';
import { EditsRefused, type Edit } from '../documents/edit.js';
import { everything } from '../documents/everything.js';
import { write } from '../documents/write.js';
import { profileAuid } from '../mc/services.js';
import { SettingsError } from '../runtime/errors.js';
import type { Revision } from '../store/store.js';
import { documentPath } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { complaint, readDocumentFiles, type DocumentFile } from './document-files.js';
import { movedRoots, withOwnRoots } from './own-roots.js';

const AUTHOR = 'seed';
const RESET = 'reset';

export interface Seed {
  readonly files: readonly DocumentFile[];
  /** When this node began to start. */
  readonly began: number;
}

const refuse = (complaints: readonly string[]): SettingsError =>
  new SettingsError(`seed: mend or remove these files.\n${complaints.join('\n')}`);

export function readSeed(path: string | undefined): Seed {
  const began = Date.now();
  const { documents, complaints } = readDocumentFiles(path ? [path] : []);
  if (complaints.length > 0) throw refuse(complaints);
  return { files: documents, began };
}

/** Stores the documents of the seed that are absent, and keeps the roots that it set leading to `xcapRoot`. */
export async function plant(context: Context, seed: Seed, xcapRoot: string): Promise<void> {
  const planned: { file: string; edit: Edit }[] = [];
  for (const file of seed.files) {
    const edit = await editFor(context, file, xcapRoot, seed.began);
    if (edit) planned.push({ file: file.file, edit });
  }
  if (planned.length === 0) return;
  try {
    const edits = planned.map(({ edit }) => edit);
    await write(context, administrator(AUTHOR), edits);
  } catch (error) {
    if (!(error instanceof EditsRefused)) throw error;
    // A precondition fails where another node, starting at the same moment, has planted the document.
    const faults = error.failures.filter(
      ({ error }) => !(error instanceof Refusal && error.kind === 'precondition-failed'),
    );
    if (faults.length > 0) throw refuse(faults.map(({ index, error }) => complaint(planned[index]?.file ?? '', error)));
    await plant(context, seed, xcapRoot);
  }
}

async function editFor({ store }: Context, file: DocumentFile, root: string, began: number): Promise<Edit | undefined> {
  const { address } = file;
  if (!(await store.read(address)))
    return { address, body: withOwnRoots(file, root).body, precondition: { ifNoneMatch: ['*'] } };
  // An operator's root stays, and so does that of a node which is starting beside this one.
  const mayMove = ({ author, action, time }: Revision): boolean =>
    (author === AUTHOR || action === RESET) && time < began;
  return movedRoots(store, file, root, mayMove);
}

/** Makes the documents those of the seed, in one write, so that subscribers hear of it. */
export async function resetToSeed(context: Context, { files }: Seed, caller: Caller, xcapRoot: string): Promise<void> {
  const kept = new Set(files.map(({ address }) => documentPath(address)));
  const edits: Edit[] = files.map((file) => ({ address: file.address, body: withOwnRoots(file, xcapRoot).body }));
  for await (const { address } of everything(context.store))
    if (!kept.has(documentPath(address))) edits.push({ address });
  await write(context, caller, edits, { action: RESET });
}

/** The path of something worth a first GET: a profile of the seed, or else the capabilities. */
export function samplePath(seed: string | undefined): string {
  const sample = readSeed(seed).files.find(({ address }) => address.auid === profileAuid('mcptt'));
  return sample ? documentPath(sample.address) : 'xcap-caps/global/index';
}
