import { profileAddress } from '../../mc/profile/model/address.js';
import { SettingsError } from '../../runtime/errors.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { XmlError } from '../../xml/error.js';
import { NO_LIMITS } from '../../xml/scanner.js';
import { decodeFile } from '../../xml/transcode.js';
import { Fault } from '../sheets/fault.js';
import { openTables } from '../sheets/open.js';
import type { Part } from './multipart.js';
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

/** A problem refuses its file or row, and a failure all that was read. */
export type Item =
  (Received & { readonly kind: 'document' }) | (Remark & { readonly kind: 'problem' | 'failure' | 'note' });

const MOST_SHEET_BYTES = 32 << 20;
// UTF-32 takes up to four times the bytes of UTF-8.
const WIDEST_ENCODING = 4;

export function* readXmlFiles(parts: readonly Part[], { limits }: Terms): Generator<Item> {
  const fileByPath = new Map<string, string>();
  for (const part of parts) {
    const { file } = part;
    try {
      const body = Buffer.from(decodeFile(documentIn(part, limits)));
      if (body.length > limits.documentBytes) throw tooLarge(limits);
      // The write path judges the limits.
      const address = profileAddress(body, NO_LIMITS);
      // A copy, because a part of a string keeps the whole alive.
      const path = Buffer.from(documentPath(address)).toString();
      const rival = fileByPath.get(path);
      if (rival !== undefined) throw new Fault(1, `${rival} is also ${path}; keep one of the two`);
      if (address.xui.includes('{{')) throw new Fault(1, 'this is a template; send it together with its sheet');
      fileByPath.set(path, file);
      yield { kind: 'document', file, address, body };
    } catch (error) {
      yield { kind: 'problem', file, ...placed(error) };
    }
  }
}

export async function readRows(
  sheet: Part,
  source: Part,
  { encoding, limits, phoneDomains }: Terms,
): Promise<Iterator<Item>> {
  const { file } = sheet;
  const notes: Item[] = [];
  const inRow = (kind: 'problem' | 'failure' | 'note', { line, message }: { line: number; message: string }): Item => ({
    kind,
    file,
    row: line,
    message: message.replace('--encoding', 'the option "encoding"'),
  });
  const remark = (line: number, message: string): void => void notes.push(inRow('note', { line, message }));
  const failure = (error: unknown): Item =>
    inRow('failure', error instanceof SettingsError ? { line: 1, message: error.message } : placed(error));

  function* itemsOf(profiles: ReturnType<typeof profilesOf>): Generator<Item> {
    try {
      for (const one of profiles) {
        if (one instanceof Fault) yield inRow('problem', one);
        else yield { kind: 'document', file, row: one.line, address: one.address, body: one.body };
      }
    } catch (error) {
      yield failure(error);
    }
    yield* notes;
  }

  let template;
  try {
    template = readTemplate(documentIn(source, limits));
  } catch (error) {
    return [{ kind: 'failure', file: source.file, ...placed(error) } as const].values();
  }
  try {
    // UTF-16 takes twice the bytes that count.
    if (sheet.size > 2 * MOST_SHEET_BYTES)
      throw new Fault(1, `a sheet has at most ${MOST_SHEET_BYTES} bytes; split it`);
    const tables = await openTables(sheet.read(), encoding, remark, MOST_SHEET_BYTES);
    return itemsOf(profilesOf(template, tables, { ...limits, phoneDomains, remark }));
  } catch (error) {
    return [failure(error), ...notes].values();
  }
}

const tooLarge = ({ documentBytes }: Terms['limits']): Fault =>
  new Fault(1, `a document has at most ${documentBytes} bytes (limits.documentBytes)`);

function documentIn(part: Part, limits: Terms['limits']): Buffer {
  if (part.size > WIDEST_ENCODING * limits.documentBytes) throw tooLarge(limits);
  return part.read();
}

function placed(error: unknown): { line: number; message: string } {
  if (error instanceof Fault || error instanceof XmlError) return { line: error.line, message: error.message };
  if (error instanceof Conflict) return { line: error.problems[0].line ?? 1, message: error.message };
  throw error;
}
