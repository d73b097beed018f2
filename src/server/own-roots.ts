// A client follows the XCAP roots of its initial configuration, so a file leaves them to the server that stores it.
import type { Edit } from '../documents/edit.js';
import { scanStored } from '../documents/trees.js';
import {
  asRootValue,
  INITIAL_AUID,
  OWN_ROOT,
  rootOf,
  withRoots,
  XCAP_ROOTS,
  type RootName,
} from '../mc/configuration/xcap-roots.js';
import type { Revision, Store } from '../store/store.js';
import type { Address } from '../xcap/address.js';
import { XmlError } from '../xml/error.js';
import type { DocumentFile } from './document-files.js';

/** The roots that a file leaves to the server. */
function ownRootsOf({ address, body }: DocumentFile): RootName[] {
  if (address.auid !== INITIAL_AUID || !body.includes(OWN_ROOT)) return [];
  try {
    const initial = scanStored(body);
    return XCAP_ROOTS.filter((name) => rootOf(initial, name)?.replace(/\/$/, '') === OWN_ROOT);
  } catch (error) {
    // The write path reports it, with its line.
    if (error instanceof XmlError) return [];
    throw error;
  }
}

export function withOwnRoots(file: DocumentFile, xcapRoot: string): DocumentFile {
  const names = ownRootsOf(file);
  return names.length > 0 ? { ...file, body: Buffer.from(withRoots(scanStored(file.body), names, xcapRoot)) } : file;
}

/**
 * The edit that leads the stored document of `file` back to a server that has moved. A root moves only if
 * `mayMove` holds for the revision that gave it its value; all else in the document stays.
 */
export async function movedRoots(
  store: Store,
  file: DocumentFile,
  xcapRoot: string,
  mayMove: (origin: Revision) => boolean,
): Promise<Edit | undefined> {
  const { address } = file;
  const names = ownRootsOf(file);
  const stored = names.length > 0 ? await store.read(address) : undefined;
  if (!stored) return undefined;
  const initial = scanStored(stored.body);
  const moved: RootName[] = [];
  for (const name of names) {
    const value = rootOf(initial, name);
    if (!value || value === asRootValue(xcapRoot)) continue;
    const origin = await originOf(store, address, name, value);
    if (origin && mayMove(origin)) moved.push(name);
  }
  if (moved.length === 0) return undefined;
  return { address, body: Buffer.from(withRoots(initial, moved, xcapRoot)), precondition: { ifMatch: [stored.etag] } };
}

/** The oldest of the kept revisions since which the root has had this value. */
async function originOf(store: Store, address: Address, name: RootName, value: string): Promise<Revision | undefined> {
  let origin: Revision | undefined;
  for (const revision of await store.history(address)) {
    const document = await store.readRevision(address, revision.revision);
    if (!document || rootOf(scanStored(document.body), name) !== value) break;
    origin = revision;
  }
  return origin;
}
