import { z } from 'zod';
import { storedProfile } from '../../documents/stored-profile.js';
import { INVALID } from '../../mc/profile/check/findings/catalogue.js';
import { Refusal } from '../../xcap/refusal.js';
import { parseAddress } from '../../xcap/uri.js';
import { json, operation } from './operation.js';
import { documentField } from './shapes.js';

const exported = z.object({
  tnds: z.string().optional().describe('With format=tnds'),
  nodes: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .optional()
    .describe('With format=json: the value of each leaf, by its path'),
  notes: z
    .array(z.object({ path: z.string(), line: z.number().optional(), message: z.string() }))
    .describe('Any errors of the profile, and what is left out'),
});

export const managementObject = operation({
  method: 'GET',
  path: '/management-object',
  summary: 'A stored MCPTT profile as its OMA DM management object; the ETag header is that of the profile',
  access: 'read',
  query: z.strictObject({ document: documentField, format: z.enum(['tnds', 'json']).default('tnds') }),
  gives: json(exported),
  async handle({ documents, caller, query, reply }): Promise<object> {
    const { profile, etag, verdict } = await storedProfile(documents, caller, parseAddress(query.document));
    if (profile.edition.service !== 'mcptt')
      throw new Refusal('not-found', 'Only an MCPTT user profile has a management object here.');
    // Its table takes time to build, which the start of a server should not pay.
    const { exportProfile } = await import('../../mc/profile/management-object/export.js');
    const { tnds, nodes, notes: leftOut } = exportProfile(profile, Date.now());
    const errors = verdict.findings.filter(({ id }) => id === INVALID);
    const notes = [
      ...errors.map(({ line, message }) => ({
        path: profile.root.name,
        line,
        message: `the profile is not valid: ${message}`,
      })),
      ...leftOut,
    ];
    reply.header('etag', `"${etag}"`);
    return query.format === 'json' ? { nodes, notes } : { tnds, notes };
  },
});
