import { profileAddress } from '../../mc/profile/model/address.js';
import type { Service } from '../../mc/services.js';
import { messageOf, SettingsError } from '../../runtime/errors.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { quote } from '../../xcap/refusal.js';
import { XmlError } from '../../xml/error.js';
import { decodeFile } from '../../xml/transcode.js';
import { Fault } from '../sheets/fault.js';
import { openTables } from '../sheets/open.js';
import { builtInTemplate } from './built-in.js';
import { profilesOf } from './profiles.js';
import { readTemplate } from './template.js';

/** A multipart/form-data body with the fields `file` and `template`, and all that its reading depends on. */
export interface Form {
  readonly contentType: string;
  readonly body: Uint8Array;
  readonly service?: Service | undefined;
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

interface Part {
  readonly file: string;
  readonly bytes: Buffer;
}

// The write path judges the limits.
const NO_LIMITS = { depth: Infinity, children: Infinity };
// UTF-32 takes up to four times the bytes of UTF-8.
const WIDEST_ENCODING = 4;

const isXml = ({ file, bytes }: Part): boolean =>
  /\.xml$/i.test(file) || /^[\0\t\n\r \xEF\xBB\xBF\xFE\xFF]*</.test(bytes.toString('latin1', 0, 100));

/** The documents in an upload, and what is wrong with the rest. Throws `SettingsError` if the form makes no sense. */
export async function readForm(form: Form): Promise<Reading> {
  const { files, templates } = await partsOf(form);
  const [sheet, another] = files.filter((part) => !isXml(part));
  const xml = files.filter(isXml);
  if (!sheet) {
    if (files.length === 0) throw new SettingsError('The form has no file. Send each in a field named "file".');
    if (templates.length > 0) throw new SettingsError('A template needs a CSV file or a workbook, and there is none.');
    return readXmlFiles(xml, form);
  }
  const [template, second] = [...templates, ...xml];
  const stranger = another ?? second ?? xml.find(({ bytes }) => !bytes.includes('{'));
  if (stranger) {
    const both = `${quote(sheet.file)} and ${quote(stranger.file)}`;
    throw new SettingsError(`${both} do not go together. Send XML files, or one sheet with at most one template.`);
  }
  if (template) return readRows(sheet, template, form);
  if (!form.service)
    throw new SettingsError('A sheet needs a template. Send one, or name the service of a built-in one.');
  return readRows(sheet, { file: 'the built-in template', bytes: Buffer.from(builtInTemplate(form.service)) }, form);
}

async function partsOf({ contentType, body }: Form): Promise<Record<'files' | 'templates', Part[]>> {
  const response = new Response(body, { headers: { 'content-type': contentType } });
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- It blocks its thread, and has one to itself here.
  const fields = await response.formData().catch((error: unknown) => {
    throw new SettingsError(`The body is no multipart/form-data (${messageOf(error)}).`);
  });
  const parts = { files: [] as Part[], templates: [] as Part[] };
  for (const [name, value] of fields) {
    if (typeof value === 'string' || (name !== 'file' && name !== 'template')) {
      throw new SettingsError(
        `The field ${quote(name)} is not accepted. Send files, in fields named "file" or "template".`,
      );
    }
    parts[`${name}s`].push({ file: value.name.slice(0, 200), bytes: Buffer.from(await value.arrayBuffer()) });
  }
  return parts;
}

function readXmlFiles(parts: readonly Part[], { limits }: Form): Reading {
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

async function readRows(
  { file, bytes }: Part,
  source: Part,
  { encoding, limits, phoneDomains }: Form,
): Promise<Reading> {
  const notes: Remark[] = [];
  const inRow = ({ line, message }: { line: number; message: string }): Remark => ({
    file,
    row: line,
    message: message.replace('--encoding', 'the parameter encoding'),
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
    return { documents: [], problems: [inRow(placed(error))], notes };
  }
}

function placed(error: unknown): { line: number; message: string } {
  if (error instanceof Fault || error instanceof XmlError) return { line: error.line, message: error.message };
  if (error instanceof Conflict) return { line: error.problems[0].line ?? 1, message: error.message };
  throw error;
}
