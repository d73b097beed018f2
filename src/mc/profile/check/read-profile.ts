import { Conflict, formProblem } from '../../../xcap/conflict.js';
import { XmlError } from '../../../xml/error.js';
import type { Validate } from '../../../xml/libxml.js';
import { withDocument } from '../../../xml/read.js';
import { DEFAULT_DOCUMENT_BYTES } from '../../../xml/scanner.js';
import { decodeFile } from '../../../xml/transcode.js';
import type { XmlElement } from '../../../xml/tree.js';
import type { Profile } from '../model/profile.js';
import type { Errors } from './errors.js';
import { admit } from './judge.js';

/** A file's bytes in any encoding, or its text. */
export type ProfileFile = Uint8Array | string;

/** Hands `use` a file that is well-formed; throws `Conflict` for any other. */
export function withFile<Result>(file: ProfileFile, use: (root: XmlElement, validate: Validate) => Result): Result {
  try {
    const bytes = Buffer.from(decodeFile(file));
    if (bytes.length > DEFAULT_DOCUMENT_BYTES)
      throw new XmlError('limit', `a document has at most ${DEFAULT_DOCUMENT_BYTES} bytes (limits.documentBytes)`);
    return withDocument(bytes, use);
  } catch (error) {
    throw error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  }
}

/** A profile of any edition, with what refuses it; throws `Conflict` for what is no profile at all. */
export function readAnyProfile(file: ProfileFile): { profile: Profile; errors?: Errors } {
  const { profile, errors } = withFile(file, (root, validate) => admit(root, validate, {}));
  if (!profile) throw new Conflict(errors.problems, errors.omitted);
  return { profile, errors };
}

/** A valid profile of any edition; throws `Conflict` for anything else. */
export function readProfile(file: ProfileFile): Profile {
  const { profile, errors } = readAnyProfile(file);
  if (errors) throw new Conflict(errors.problems, errors.omitted);
  return profile;
}
