import type { Service } from '../../mc/services.js';
import { SettingsError } from '../../runtime/errors.js';
import { quote } from '../../xcap/refusal.js';
import { builtInTemplate } from './built-in.js';
import type { FormFile } from './form-file.js';
import { fieldsOf, type Part } from './multipart.js';
import { readRows, readXmlFiles, type Item, type Terms } from './upload-files.js';

/** A multipart/form-data body with the fields `file` and `template`. */
export interface Form extends Terms {
  readonly contentType: string;
  readonly body: FormFile;
  readonly service?: Service | undefined;
}

const isXml = (part: Part): boolean =>
  /\.xml$/i.test(part.file) || /^[\0\t\n\r \xEF\xBB\xBF\xFE\xFF]*</.test(part.read(100).toString('latin1'));

const tooMany = ({ limits }: Pick<Terms, 'limits'>): SettingsError =>
  new SettingsError(`An upload has at most ${limits.batchDocuments} files (limits.batchDocuments).`);

/** The documents in an upload, and what is wrong with the rest. Throws `SettingsError` if the form makes no sense. */
export async function readForm(form: Form): Promise<Iterator<Item>> {
  const { files, templates } = await partsOf(form);
  const [sheet, another] = files.filter((part) => !isXml(part));
  const xml = files.filter(isXml);
  if (!sheet) {
    if (files.length === 0) throw new SettingsError('The form has no file. Send each in a field named "file".');
    if (templates.length > 0) throw new SettingsError('A template needs a CSV file or a workbook, and there is none.');
    if (xml.length > form.limits.batchDocuments) throw tooMany(form);
    return readXmlFiles(xml, form);
  }
  const [template, second] = [...templates, ...xml];
  const stranger = another ?? second ?? xml.find((part) => !part.read(form.limits.documentBytes).includes('{'));
  if (stranger) {
    const both = `${quote(sheet.file)} and ${quote(stranger.file)}`;
    throw new SettingsError(`${both} do not go together. Send XML files, or one sheet with at most one template.`);
  }
  if (template) return readRows(sheet, template, form);
  if (!form.service)
    throw new SettingsError('A sheet needs a template. Send one, or name the service of a built-in one.');
  const builtIn = Buffer.from(builtInTemplate(form.service));
  return readRows(sheet, { file: 'the built-in template', size: builtIn.length, read: () => builtIn }, form);
}

async function partsOf({ contentType, body, limits }: Form): Promise<Record<'files' | 'templates', Part[]>> {
  const parts = { files: [] as Part[], templates: [] as Part[] };
  for await (const field of fieldsOf(contentType, body)) {
    // A sheet and its template may both be in fields named "file".
    if (parts[`${field.name}s`].push(field) > Math.max(limits.batchDocuments, 2)) throw tooMany({ limits });
  }
  return parts;
}
