import type { Service } from '../../mc/services.js';
import { messageOf, SettingsError } from '../../runtime/errors.js';
import { quote } from '../../xcap/refusal.js';
import { builtInTemplate } from './built-in.js';
import { readRows, readXmlFiles, type Part, type Reading, type Terms } from './upload-files.js';

/** A multipart/form-data body with the fields `file` and `template`. */
export interface Form extends Terms {
  readonly contentType: string;
  readonly body: Uint8Array;
  readonly service?: Service | undefined;
}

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
