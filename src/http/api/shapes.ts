// The JSON that the operator API takes and gives. The commands and the console use these types.
import { z } from 'zod';
import { SERVICES } from '../../mc/services.js';

export const API_ROOT = '/api/v1';
export const NDJSON = 'application/x-ndjson';

export const documentField = z
  .string()
  .min(1)
  .describe('The path after the XCAP root, percent-encoded as in an XCAP URI');
export const etagField = z.string().describe('An entity tag, without quotes');
const time = z.iso.datetime();

export const serverInfo = z.object({
  version: z.string(),
  xcapRoot: z.string(),
  caller: z.string(),
  // The defaults are for the commands, which also work with an older server.
  role: z.enum(['administrator', 'operator']).default('administrator'),
  organisations: z
    .array(z.string())
    .nullable()
    .default(null)
    .describe('Those whose users the caller oversees; null for all'),
  readOnly: z.boolean().default(false),
  phoneDomains: z.array(z.string()).default([]).describe('The hosts whose SIP URIs are telephone numbers'),
  outOfScope: z.array(z.enum(SERVICES)).default([]).describe("The services that the caller's token has no scope for"),
  open: z.boolean(),
  strict: z.boolean(),
  limits: z.object({ documentBytes: z.int(), batchDocuments: z.int(), batchBytes: z.int() }),
  usages: z.array(z.object({ auid: z.string(), mediaType: z.string(), service: z.string().optional() })),
});

const listedDocument = z.object({
  document: documentField,
  auid: z.string(),
  xui: z.string().describe('Empty in the global tree'),
  name: z.string(),
  etag: etagField.nullable(),
  modified: time,
  size: z.int(),
  edition: z.string().optional(),
  user: z.string().optional(),
  displayName: z.string().optional(),
  organisation: z.string().optional(),
  profileName: z.string().optional(),
  index: z.int().optional(),
  enabled: z.boolean().optional(),
  preselected: z.boolean().optional(),
});

export const page = z.object({
  items: z.array(listedDocument),
  next: z.string().nullable().describe('The cursor of the next page'),
});

export const finding = z.object({
  id: z.string(),
  line: z.int(),
  selector: z.string(),
  clause: z.string(),
  message: z.string(),
});

export const problem = z.object({
  condition: z.string().describe('The error element of RFC 4825 §11'),
  message: z.string(),
  line: z.int().optional(),
});

export const validation = z.object({
  valid: z.boolean(),
  storable: z.boolean().describe('A PUT would take it: it is valid, or has only errors that the stored document has'),
  problems: z.array(problem),
  findings: z.array(finding).describe('The first hundred'),
  findingCount: z.int(),
});

export const revision = z.object({
  revision: z.int(),
  etag: etagField.nullable().describe('null for a deletion'),
  time,
  author: z.string(),
  action: z.string(),
});

export const change = revision.extend({
  sequence: z.int(),
  document: documentField,
  previousEtag: etagField.nullable(),
});

export const batchLine = z.strictObject({
  document: documentField,
  xml: z.string().nullable().describe('The whole document, or null to delete it'),
  ifMatch: etagField.optional(),
  ifNoneMatch: etagField.optional().describe('"*" to create only'),
});

export const outcome = z.object({
  effect: z.enum(['created', 'changed', 'unchanged', 'deleted']),
  etag: etagField.nullable(),
  findingCount: z.int(),
});

export const written = z.object({ outcomes: z.array(outcome).describe('One per edit, in order') });

export const refused = z.object({
  message: z.string(),
  failures: z.array(
    z.object({
      index: z.int().describe('Of the edit, from 0'),
      document: documentField,
      status: z.int().describe('What XCAP would have answered'),
      message: z.string(),
      problems: z.array(problem),
    }),
  ),
});

export type ServerInfo = z.infer<typeof serverInfo>;
export type ListedDocument = z.infer<typeof listedDocument>;
export type Page = z.infer<typeof page>;
export type ProblemJson = z.infer<typeof problem>;
export type Validation = z.infer<typeof validation>;
export type RevisionJson = z.infer<typeof revision>;
export type ChangeJson = z.infer<typeof change>;
export type BatchLine = z.infer<typeof batchLine>;
export type Written = z.infer<typeof written>;
export type Refused = z.infer<typeof refused>;
