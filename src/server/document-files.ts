import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { profileAddress } from '../profiles/address.js';
import { messageOf } from '../runtime/errors.js';
import { documentPath, type Address } from '../xcap/address.js';
import { Conflict, formProblem } from '../xcap/conflict.js';
import { XmlError } from '../xml/error.js';
import { decodeFile } from '../xml/transcode.js';
import { addressOfFile, isLitter } from './file-layout.js';

export interface DocumentFile {
  readonly file: string;
  readonly address: Address;
  /** In UTF-8. */
  readonly body: Buffer;
}

/**
 * The documents in files and folders: those in the layout of an export, and loose profiles, which tell their own
 * address. `complaints` has a line for each file that cannot be used.
 */
export function readDocumentFiles(paths: readonly string[]): { documents: DocumentFile[]; complaints: string[] } {
  const documents = new Map<string, DocumentFile>();
  const complaints: string[] = [];

  const visit = (file: string, names: readonly string[]): void => {
    try {
      if (statSync(file).isDirectory()) {
        for (const name of readdirSync(file).sort()) if (!isLitter(name)) visit(join(file, name), [...names, name]);
        return;
      }
      const placed = addressOfFile(names);
      if (!placed && names.length > 0 && !/\.xml$/i.test(file)) return;
      const body = Buffer.from(decodeFile(readFileSync(file)));
      const address = placed ?? profileAddress(body);
      const rival = documents.get(documentPath(address));
      if (rival) complaints.push(`${file}: ${rival.file} is also ${documentPath(address)}; keep one of the two`);
      else documents.set(documentPath(address), { file, address, body });
    } catch (error) {
      complaints.push(complaint(file, error));
    }
  };

  for (const path of paths) visit(path, []);
  return { documents: [...documents.values()], complaints };
}

/** `file:line: message`, as editors understand it. */
export function atFileLine(file: string, line: number | undefined, message: string): string {
  return `${file}${line ? `:${line}` : ''}: ${message}`;
}

export function complaint(file: string, error: unknown): string {
  const conflict = error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  return atFileLine(file, conflict instanceof Conflict ? conflict.problems[0].line : undefined, messageOf(conflict));
}
