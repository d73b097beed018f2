import { randomUUID } from 'node:crypto';
import type { FastifyRequest } from 'fastify';
import { z } from 'zod';
import { Denied } from '../../access/denied.js';
import { builtInTemplate, SAMPLE_SHEET } from '../../fleet/provisioning/built-in.js';
import { withFormFile } from '../../fleet/provisioning/form-file.js';
import type { Upload } from '../../fleet/provisioning/upload-result.js';
import { upload } from '../../fleet/provisioning/upload.js';
import { SHEET_TYPES, writeSheet } from '../../fleet/sheets/write.js';
import { SERVICES, type Service } from '../../mc/services.js';
import { Refusal } from '../../xcap/refusal.js';
import { requireMediaType, streamBody } from '../body.js';
import { changesetKey, changesetMessage } from './fleet/shapes.js';
import { json, NO_QUERY, operation, type Operation } from './operation.js';
import { documentField } from './shapes.js';

const FORM = 'multipart/form-data';
const MOST_BYTES = 128 << 20;

const file = z.string().meta({ format: 'binary' });
const form = z.object({
  file: z.array(file).describe('Profiles in any encoding, or one CSV file or .xlsx workbook'),
  template: file.optional().describe('For a sheet'),
});

const remark = z.object({ source: z.string().describe('A file, with its row or line'), message: z.string() });
const uploaded = z.object({
  stored: z.boolean(),
  changeset: z.int().nullable().describe('null if nothing was stored, or nothing changed'),
  counts: z.record(z.enum(['created', 'changed', 'unchanged', 'refused', 'withFindings']), z.int()),
  documents: z
    .array(
      z.object({
        source: remark.shape.source,
        document: documentField,
        effect: z.enum(['created', 'changed', 'unchanged']),
        findings: z.array(z.object({ id: z.string(), message: z.string() })),
      }),
    )
    .describe('The first 200; those with findings come first'),
  problems: z.array(remark).describe('The first 1000 of what keeps the upload from being stored'),
  notes: z.array(remark).describe('The first 1000 of what was guessed or passed over'),
  noteCount: z.int().describe('Of all notes, listed or not'),
}) satisfies z.ZodType<Upload>;

const uploads = operation({
  method: 'POST',
  path: '/uploads',
  summary: 'Stores XML files, or a profile for each row of a sheet, as one changeset; with problems, 409 and nothing',
  access: 'write',
  query: z.strictObject({
    dryRun: z.stringbool().optional().describe('Tell what would happen, problems too, and store nothing'),
    service: z.enum(SERVICES).optional().describe('Whose built-in template a sheet gets, if it comes with none'),
    encoding: z.string().max(100).optional().describe('The code page of a CSV file that is not Unicode'),
    message: changesetMessage.optional(),
    key: changesetKey.optional(),
  }),
  takes: { type: FORM, schema: form },
  gives: json(uploaded),
  async handle({ context, documents, caller, query, request, reply }) {
    const { dryRun = false, service, encoding, message, key = randomUUID() } = query;
    const { batchBytes, batchDocuments } = context.settings.limits;
    requireOwnPage(request, context.settings.publicUrl);
    requireMediaType(request, FORM);
    const bytes = Math.min(batchBytes, MOST_BYTES);
    const refusal = (): Refusal => new Refusal('too-large', `An upload has at most ${bytes} bytes. Split it.`);
    const left = new AbortController();
    reply.raw.once('close', () => left.abort(new Refusal('malformed', 'The connection closed before the answer.')));

    const given = {
      contentType: request.headers['content-type'] ?? '',
      service,
      encoding,
      limits: { documentBytes: documents.limits.documentBytes, batchBytes, batchDocuments },
      phoneDomains: documents.policy.phoneDomains,
    };
    // The body is taken at once, since a request has only so long to arrive, and waits for its turn on the disk.
    const result = await withFormFile(
      (append) => streamBody(request, reply, { bytes, refusal }, append),
      (body) => upload(documents, caller, { ...given, body }, { dryRun, key, message, signal: left.signal }),
    );
    return reply.code(dryRun || result.stored ? 200 : 409).send(result);
  },
});

// Unlike JSON, a form can be posted by any site's page, and a browser adds Digest credentials to it by itself.
function requireOwnPage(
  { headers: { origin, host, authorization } }: FastifyRequest,
  publicUrl: string | undefined,
): void {
  if (origin === undefined || /^bearer /i.test(authorization ?? '')) return;
  if (origin.replace(/^https?:\/\//, '') === host || (publicUrl && new URL(publicUrl).origin === origin)) return;
  throw new Denied('forbidden', "Another site's page cannot upload to this server.");
}

function download(service: Service, name: string, type: string, content: () => string | Promise<Buffer>): Operation {
  return operation({
    method: 'GET',
    path: `/templates/${service}/${name}`,
    summary: name.startsWith('sample') ? 'A sheet for the built-in template' : 'The built-in template',
    access: 'read',
    query: NO_QUERY,
    gives: { type },
    handle: async ({ reply }) =>
      reply
        .type(type)
        .header('content-disposition', `attachment; filename="${service}-${name}"`)
        .send(await content()),
  });
}

export const uploadOperations: readonly Operation[] = [
  uploads,
  ...SERVICES.flatMap((service) => [
    download(service, 'template.xml', 'application/xml', () => builtInTemplate(service)),
    download(service, 'sample.csv', SHEET_TYPES.csv, () => writeSheet('csv', SAMPLE_SHEET)),
    download(service, 'sample.xlsx', SHEET_TYPES.xlsx, () => writeSheet('xlsx', SAMPLE_SHEET)),
  ]),
];
