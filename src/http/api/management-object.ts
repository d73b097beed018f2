import { z } from 'zod';
import { storedProfile } from '../../documents/stored-profile.js';
import { Refusal } from '../../xcap/refusal.js';
import { parseAddress } from '../../xcap/uri.js';
import { sendJson } from '../answer.js';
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
  async handle({ documents, caller, query: { document, format }, reply }) {
    const judged = await storedProfile(documents, caller, parseAddress(document));
    if (judged.service !== 'mcptt')
      throw new Refusal('not-found', 'Only an MCPTT user profile has a management object here.');
    const answer = await documents.work('managementObject', { judged, format }, judged.body.length);
    return sendJson(reply.header('etag', `"${judged.etag}"`), answer);
  },
});
