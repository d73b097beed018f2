import { z } from 'zod';
import { preselect } from '../../documents/preselect.js';
import { storedProfile } from '../../documents/stored-profile.js';
import { PERMISSIONS } from '../../mc/profile/permissions/catalogue.js';
import { SERVICES } from '../../mc/services.js';
import { parseAddress } from '../../xcap/uri.js';
import { sendJson } from '../answer.js';
import { writtenJson } from './json.js';
import { json, operation, readJson } from './operation.js';
import { documentField, written } from './shapes.js';

const oneDocument = z.strictObject({ document: documentField });

const inEffect = z.object({
  value: z.boolean().nullable(),
  source: z.enum(['rule', 'default', 'unstated']),
  note: z.string().optional(),
  idle: z.literal(true).optional().describe('It is granted, but has no effect'),
});
const explanation = z
  .looseObject({
    service: z.enum(SERVICES),
    edition: z.string(),
    enabled: z.boolean(),
    preselected: z.boolean().describe("It has the mark, or is its user's only profile"),
    errors: z.array(z.object({ line: z.number(), message: z.string() })).describe('Why it is no longer valid'),
    permissions: z.record(z.string(), inEffect),
  })
  .describe('As `mc-xdms explain --json` gives it');

export const profileOperations = [
  operation({
    method: 'GET',
    path: '/explanation',
    summary: 'What a stored profile means; the ETag header is that of the profile',
    access: 'read',
    query: oneDocument,
    gives: json(explanation),
    async handle({ documents, caller, query, reply }) {
      const judged = await storedProfile(documents, caller, parseAddress(query.document));
      const answer = await documents.work('explain', judged, judged.body.length);
      return sendJson(reply.header('etag', `"${judged.etag}"`), answer);
    },
  }),
  operation({
    method: 'GET',
    path: '/permissions',
    summary: "The catalogue of a service's permissions",
    access: 'read',
    query: z.strictObject({ service: z.enum(SERVICES) }),
    gives: json(
      z.array(z.object({ name: z.string(), topic: z.string(), meaning: z.string(), default: z.boolean().nullable() })),
    ),
    handle: ({ query }) => [...PERMISSIONS[query.service].values()],
  }),
  operation({
    method: 'POST',
    path: '/preselection',
    summary: "Moves a user's pre-selection to this profile, in one step",
    access: 'write',
    query: z.strictObject({}),
    takes: json(oneDocument),
    gives: json(written),
    async handle(call) {
      const { document } = await readJson(call, oneDocument);
      return writtenJson(await preselect(call.documents, call.caller, parseAddress(document)));
    },
  }),
];
