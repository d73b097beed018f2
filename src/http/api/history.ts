import { z } from 'zod';
import { history, readRevision, restore } from '../../documents/history.js';
import { parseTags } from '../../xcap/precondition.js';
import { parseAddress } from '../../xcap/uri.js';
import { revisionJson, writtenJson } from './json.js';
import { json, NO_QUERY, operation, readJson } from './operation.js';
import { documentField, etagField, revision, written } from './shapes.js';

const revisionField = z
  .int()
  .min(1)
  .max(2 ** 31 - 1);
const restoring = z.strictObject({ document: documentField, revision: revisionField, ifMatch: etagField.optional() });

export const historyOperations = [
  operation({
    method: 'GET',
    path: '/history',
    summary: 'The kept revisions of a document, also of a deleted one, newest first',
    access: 'read',
    query: z.strictObject({ document: documentField }),
    gives: json(z.array(revision)),
    handle: async ({ documents, caller, query }) =>
      (await history(documents, caller, parseAddress(query.document))).map(revisionJson),
  }),
  operation({
    method: 'GET',
    path: '/revision',
    summary: 'A document as it was at one revision',
    access: 'read',
    query: z.strictObject({ document: documentField, revision: z.coerce.number().pipe(revisionField) }),
    gives: { type: 'application/xml' },
    async handle({ documents, caller, query, reply }) {
      const { etag, body } = await readRevision(documents, caller, parseAddress(query.document), query.revision);
      reply.type('application/xml').header('etag', `"${etag}"`).header('content-security-policy', 'sandbox');
      return body;
    },
  }),
  operation({
    method: 'POST',
    path: '/restore',
    summary: 'Stores an earlier revision again, as a new one',
    access: 'write',
    query: NO_QUERY,
    takes: json(restoring),
    gives: json(written),
    async handle(call) {
      const { document, revision, ifMatch } = await readJson(call, restoring);
      const wanted = { address: parseAddress(document), revision, precondition: { ifMatch: parseTags(ifMatch) } };
      return writtenJson(await restore(call.documents, call.caller, wanted));
    },
  }),
];
