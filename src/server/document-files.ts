import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { ownAddress } from '../mc/own-address.js';
import { codeOf, messageOf } from '../runtime/errors.js';
import { documentPath, type Address } from '../xcap/address.js';
import { Conflict, formProblem } from '../xcap/conflict.js';
import { XmlError } from '../xml/error.js';
import { decodeFile } from '../xml/transcode.js';
import { addressInPath, addressOfFile, isLitter } from './file-layout.js';

export interface DocumentFile {
  readonly file: string;
  readonly address: Address;
  /** In UTF-8. */
  readonly body: Buffer;
}

export interface DocumentFiles {
  readonly documents: DocumentFile[];
  /** A line for each file that cannot be used. */
  readonly complaints: string[];
  /** Files in the folders that do not claim to be documents. */
  readonly skipped: string[];
}

// The server judges the limits, by its own settings.
const NO_LIMITS = { depth: Infinity, children: Infinity };
// UTF-32 takes up to four times the bytes of UTF-8.
const WIDEST_ENCODING = 4;

/** Reads files in the layout of an export, and loose documents, which tell their own address. */
export function readDocumentFiles(paths: readonly string[], documentBytes = Infinity): DocumentFiles {
  const documents = new Map<string, DocumentFile>();
  const complaints: string[] = [];
  const skipped: string[] = [];
  const seen = new Set<string>();

  const take = (file: string, placed: Address | undefined): void => {
    const body = Buffer.from(decodeFile(readFileSync(file)));
    const address = placed ?? ownAddress(body, NO_LIMITS);
    const rival = documents.get(documentPath(address));
    if (rival) complaints.push(`${file}: ${rival.file} is also ${documentPath(address)}; keep one of the two`);
    else documents.set(documentPath(address), { file, address, body });
  };

  const visit = (file: string, names: readonly string[]): void => {
    const absolute = resolve(file);
    if (seen.has(absolute)) return;
    try {
      const stats = statSync(file);
      if (stats.isDirectory()) {
        for (const name of readdirSync(file).sort()) if (!isLitter(name)) visit(join(file, name), [...names, name]);
        return;
      }
      const placed = addressOfFile(names) ?? addressInPath(absolute.split(sep));
      if (!placed && names.length > 0 && !/\.xml$/i.test(file)) {
        skipped.push(file);
        return;
      }
      seen.add(absolute);
      if (stats.size <= WIDEST_ENCODING * documentBytes) take(file, placed);
      else complaints.push(`${file}: a document has at most ${documentBytes} bytes (limits.documentBytes)`);
    } catch (error) {
      complaints.push(codeOf(error) === 'ENOENT' ? `${file}: there is no such file or folder` : complaint(file, error));
    }
  };

  for (const path of paths) visit(path, []);
  return { documents: [...documents.values()], complaints, skipped };
}

/** `file:line: message`, as editors understand it. */
export function atFileLine(file: string, line: number | undefined, message: string): string {
  return `${file}${line ? `:${line}` : ''}: ${message}`;
}

export function complaint(file: string, error: unknown): string {
  const conflict = error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  return atFileLine(file, conflict instanceof Conflict ? conflict.problems[0].line : undefined, messageOf(conflict));
}
