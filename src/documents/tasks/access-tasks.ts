// What a document's content says about who may have it.
import { groupIdOf } from '../../mc/group/members.js';
import { rollOf, type Roll } from '../../mc/group/roll.js';
import { userKey } from '../../mc/identity.js';
import { asBuffer } from '../../xml/encoding.js';
import { XmlError } from '../../xml/error.js';
import { scan, scanPart, type TreeLimits } from '../../xml/scanner.js';
import type { XmlElement } from '../../xml/tree.js';
import { namesAnother } from '../ownership.js';
import { scanStored } from '../trees.js';

export interface Ownership {
  readonly body: Uint8Array;
  readonly organisations: readonly string[];
}

export const accessTasks = {
  roll: ({ body, phoneDomains }: { body: Uint8Array; phoneDomains: readonly string[] }): Roll =>
    rollOf(scanStored(body), (id) => userKey(id, phoneDomains)),

  /** Of a stored group, or of as much of its beginning as is given. */
  groupId(body: Uint8Array): string | undefined {
    let root: XmlElement | undefined;
    unlessMalformed(() => scanPart(asBuffer(body).toString(), (element) => (root ??= element) === element));
    return root && groupIdOf(root);
  },

  isForeign: ({ body, organisations }: Ownership): boolean => namesAnother(organisations, scanStored(body)),

  /** The same for a text that was refused, and may be anything. */
  seemsForeign: ({ body, organisations, limits }: Ownership & { limits: TreeLimits }): boolean =>
    unlessMalformed(() => namesAnother(organisations, scan(asBuffer(body).toString(), limits))) ?? false,
};

function unlessMalformed<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof XmlError) return undefined;
    throw error;
  }
}
