import { z } from 'zod';
import { authSettings } from '../access/settings.js';
import { CONFIGURATION_USAGES } from '../mc/configuration/usages.js';
import { isFindingId } from '../mc/findings.js';
import { editionsOf } from '../mc/profile/editions/editions.js';
import type { Service } from '../mc/services.js';
import { SettingsError } from '../runtime/errors.js';
import { count, filePath, httpUrl, seconds } from '../runtime/setting-types.js';
import { sipSettings } from '../sip/settings.js';
import { DEFAULT_DOCUMENT_BYTES, DEFAULT_TREE_LIMITS } from '../xml/scanner.js';

const RESERVED_PATH = /^\/(?:api|console|healthz|readyz|metrics)(?:\/|$)/;

const port = z.int('give a port number from 0 to 65535').min(0).max(65_535);

const editions = (service: Service): z.ZodOptional<z.ZodArray<z.ZodEnum<Record<string, string>>>> =>
  z
    .array(z.enum(editionsOf(service).map(({ name }): string => name)))
    .min(1)
    .optional();

const usage = z.strictObject({
  auid: z
    .string()
    .regex(/^\w[\w.+-]*$/, 'give letters, digits, dots and hyphens, such as org.example.notes')
    .refine(
      (auid) => !RESERVED_PATH.test(`/${auid}`),
      "this is the name of one of the server's own routes; choose another",
    ),
  mediaType: z.string().regex(/^[\w.+-]+\/[\w.+-]+$/, 'give a media type such as application/notes+xml'),
  namespace: z.string().default(''),
  schema: filePath.optional(),
});

const limits = z.strictObject({
  documentBytes: count(DEFAULT_DOCUMENT_BYTES),
  // libxml2 goes no deeper.
  depth: z.int().min(1).max(256).default(DEFAULT_TREE_LIMITS.depth),
  children: count(DEFAULT_TREE_LIMITS.children),
  documentsPerCollection: count(256),
  revisions: count(50),
  feedChanges: count(200_000),
  changesets: count(10_000),
  failedSignIns: count(30),
  uriLength: count(8192),
  requestSeconds: seconds(60),
  batchDocuments: count(100_000),
  batchBytes: count(1 << 30),
});

const settingsSchema = z.strictObject({
  host: z.string().min(1).default('127.0.0.1'),
  port: port.default(8080),
  root: z
    .string()
    .regex(/^\/(?:[\w~:@+-][\w.~:@+-]*\/)*(?:[\w~:@+-][\w.~:@+-]*)?$/, 'give a path such as /xcap-root, or /')
    .refine((root) => !RESERVED_PATH.test(root), "this path is one of the server's own routes; choose another")
    .default('/xcap-root')
    .transform((root) => root.replace(/\/$/, '')),
  publicUrl: httpUrl.transform((url) => new URL(url).href.replace(/\/$/, '')).optional(),
  store: z.string().min(1).default('data/xdms.db'),
  outageReads: z.strictObject({ seconds: z.number().min(1).max(2_000_000), file: filePath }).optional(),
  seed: filePath.optional(),
  masterOwner: z
    .string()
    .regex(/^[^\s/]+$/, 'give the XUI whose directories hold the masters, such as sip:provisioning@example.org')
    .optional(),
  strict: z.boolean().default(false),
  sipPort: port.optional(),
  rig: z.boolean().default(false),
  insecureOpen: z.boolean().default(false),
  logLevel: z.enum(['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent']).default('info'),
  editions: z
    .strictObject({ mcptt: editions('mcptt'), mcvideo: editions('mcvideo'), mcdata: editions('mcdata') })
    .default({}),
  ignoreFindings: z
    .array(z.string().refine(isFindingId, 'no finding has this id; copy one from a warning'))
    .default([]),
  compat: z.array(z.enum(['profile-aliases', 'any-content-type', 'bare-attribute-values'])).default([]),
  usages: z.array(usage).default([]),
  schemas: z.partialRecord(z.enum(CONFIGURATION_USAGES.map(({ auid }) => auid)), filePath).default({}),
  tls: z.strictObject({ certFile: filePath, keyFile: filePath, clientCaFile: filePath.optional() }).optional(),
  auth: authSettings.optional(),
  sip: sipSettings.prefault({}),
  limits: limits.prefault({}),
});

/** What `serve` and `startServer` take; docs/settings.md has each. */
export type SettingsInput = z.input<typeof settingsSchema>;
export type Settings = z.output<typeof settingsSchema>;

export function parseSettings(input: unknown): Settings {
  const result = settingsSchema.safeParse(input);
  if (result.success) return result.data;
  throw new SettingsError(result.error.issues.flatMap(describeIssue).join('\n'));
}

function describeIssue(issue: z.core.$ZodIssue): string[] {
  if (issue.code !== 'unrecognized_keys') return [`${z.core.toDotPath(issue.path) || 'settings'}: ${issue.message}`];
  const cure = 'there is no such setting. Correct or remove it; docs/settings.md lists them all.';
  return issue.keys.map((key) => `${z.core.toDotPath([...issue.path, key])}: ${cure}`);
}
