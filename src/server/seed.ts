import { administrator, type Caller } from '../access/caller.js';
import type { Context } from '../documents/context.js';
import { EditsRefused, type Edit } from '../documents/edit.js';
import { everything } from '../documents/everything.js';
import { write } from '../documents/write.js';
import { profileAuid } from '../mc/services.js';
import { SettingsError } from '../runtime/errors.js';
import { documentPath } from '../xcap/address.js';
import { Refusal } from '../xcap/refusal.js';
import { complaint, readDocumentFiles, type DocumentFile } from './document-files.js';

const refuse = (complaints: readonly string[]): SettingsError =>
  new SettingsError(`seed: mend or remove these files.\n${complaints.join('\n')}`);

export function readSeed(path: string | undefined): DocumentFile[] {
  const { documents, complaints } = readDocumentFiles(path ? [path] : []);
  if (complaints.length > 0) throw refuse(complaints);
  return documents;
}

/** Stores the documents of the seed that are absent. */
export async function plant(context: Context, seed: readonly DocumentFile[]): Promise<void> {
  const absent: DocumentFile[] = [];
  for (const document of seed) if (!(await context.store.read(document.address))) absent.push(document);
  if (absent.length === 0) return;
  try {
    const edits = absent.map(({ address, body }) => ({ address, body, precondition: { ifNoneMatch: ['*'] } }));
    await write(context, administrator('seed'), edits);
  } catch (error) {
    if (!(error instanceof EditsRefused)) throw error;
    // A precondition fails where another node, starting at the same moment, has planted the document.
    const faults = error.failures.filter(
      ({ error }) => !(error instanceof Refusal && error.kind === 'precondition-failed'),
    );
    if (faults.length > 0) throw refuse(faults.map(({ index, error }) => complaint(absent[index]?.file ?? '', error)));
    await plant(context, absent);
  }
}

/** Makes the documents those of the seed, in one write, so that subscribers hear of it. */
export async function resetToSeed(context: Context, seed: readonly DocumentFile[], caller: Caller): Promise<void> {
  const kept = new Set(seed.map(({ address }) => documentPath(address)));
  const edits: Edit[] = seed.map(({ address, body }) => ({ address, body }));
  for await (const { address } of everything(context.store))
    if (!kept.has(documentPath(address))) edits.push({ address });
  await write(context, caller, edits, { action: 'reset' });
}

/** The path of something worth a first GET: a profile of the seed, or else the capabilities. */
export function samplePath(seed: string | undefined): string {
  const sample = readSeed(seed).find(({ address }) => address.auid === profileAuid('mcptt'));
  return sample ? documentPath(sample.address) : 'xcap-caps/global/index';
}
