import { profileAddress } from '../../mc/profile/model/address.js';
import { SettingsError } from '../../runtime/errors.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { XmlError } from '../../xml/error.js';
import { decodeFile } from '../../xml/transcode.js';
import { Fault } from '../sheets/fault.js';
import { openTables } from '../sheets/open.js';
import { profilesOf } from './profiles.js';
import { readTemplate } from './template.js';

/** All that the reading of files depends on. */
export interface Terms {
  readonly encoding?: string | undefined;
  readonly limits: Readonly<Record<'documentBytes' | 'batchDocuments' | 'batchBytes', number>>;
  readonly phoneDomains: readonly string[];
}

/** A file, or a row of one. */
export interface Origin {
  readonly file: string;
  readonly row?: number | undefined;
}

export interface Remark extends Origin {
  /** In a file that is no sheet. */
  readonly line?: number | undefined;
  readonly message: string;
}

export interface Received extends Origin {
  readonly address: Address;
  readonly body: Uint8Array;
}

export interface Reading {
  readonly documents: Received[];
  readonly problems: Remark[];
  readonly notes: Remark[];
}

export interface Part {
  readonly file: string;
  readonly bytes: Buffer;
}

// The write path judges the limits.
const NO_LIMITS = { depth: Infinity, children: Infinity };
// UTF-32 takes up to four times the bytes of UTF-8.
const WIDEST_ENCODING = 4;

export function readXmlFiles(parts: readonly Part[], { limits }: Terms): Reading {
  if (parts.length > limits.batchDocuments) {
    throw new SettingsError(`An upload has at most ${limits.batchDocuments} files (limits.batchDocuments).`);
  }
  const documents = new Map<string, Received>();
  const problems: Remark[] = [];
  for (const { file, bytes } of parts) {
    try {
      if (bytes.length > WIDEST_ENCODING * limits.documentBytes) {
        throw new Fault(1, `a document has at most ${limits.documentBytes} bytes (limits.documentBytes)`);
      }
      const body = Buffer.from(decodeFile(bytes));
      const address = profileAddress(body, NO_LIMITS);
      const rival = documents.get(documentPath(address));
      if (rival) throw new Fault(1, `${rival.file} is also ${documentPath(address)}; keep one of the two`);
      if (address.xui.includes('{{')) throw new Fault(1, 'this is a template; send it together with its sheet');
      documents.set(documentPath(address), { file, address, body });
    } catch (error) {
      problems.push({ file, ...placed(error) });
    }
  }
  return { documents: [...documents.values()], problems, notes: [] };
}

export async function readRows(
  { file, bytes }: Part,
  source: Part,
  { encoding, limits, phoneDomains }: Terms,
): Promise<Reading> {
  const notes: Remark[] = [];
  const inRow = ({ line, message }: { line: number; message: string }): Remark => ({
    file,
    row: line,
    message: message.replace('--encoding', 'the option "encoding"'),
  });
  const remark = (line: number, message: string): void => void notes.push(inRow({ line, message }));
  let template;
  try {
    template = readTemplate(source.bytes);
  } catch (error) {
    return { documents: [], problems: [{ file: source.file, ...placed(error) }], notes };
  }
  try {
    const tables = await openTables(bytes, encoding, remark);
    const { profiles, faults } = profilesOf(template, tables, { ...limits, phoneDomains, remark });
    const documents = profiles.map(({ line, address, body }) => ({ file, row: line, address, body }));
    return { documents, problems: faults.map(inRow), notes };
  } catch (error) {
    const fault = error instanceof SettingsError ? { line: 1, message: error.message } : placed(error);
    return { documents: [], problems: [inRow(fault)], notes };
  }
}

function placed(error: unknown): { line: number; message: string } {
  if (error instanceof Fault || error instanceof XmlError) return { line: error.line, message: error.message };
  if (error instanceof Conflict) return { line: error.problems[0].line ?? 1, message: error.message };
  throw error;
}
