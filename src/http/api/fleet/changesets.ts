import { z } from 'zod';
import {
  allDocuments,
  changesets,
  differenceOf,
  documentPage,
  requireChangeset,
  withDelivery,
} from '../../../fleet/changesets.js';
import { documentPath } from '../../../xcap/address.js';
import { parseAddress } from '../../../xcap/uri.js';
import { json, operation, type Operation } from '../operation.js';
import { documentField, NDJSON } from '../shapes.js';
import { answerWithAll } from './long-answer.js';
import { changesetNumber, limit, paging } from './query.js';
import * as shapes from './shapes.js';

export const changesetOperations: readonly Operation[] = [
  operation({
    method: 'GET',
    path: '/fleet/changesets',
    summary: 'The changesets, newest first',
    access: 'read',
    query: z.strictObject({
      before: changesetNumber.optional().describe('`next` of the page before'),
      key: shapes.changesetKey.optional(),
      delivery: z.stringbool().optional().describe('Count how far each has arrived'),
      limit,
    }),
    gives: json(shapes.changesetPage),
    async handle({ context: { fleet }, caller, query }): Promise<shapes.ChangesetPage> {
      const found = await changesets(fleet, caller, { ...query, limit: query.limit + 1 });
      const items = found.slice(0, query.limit);
      // One at a time, so that others' queries get their turn.
      if (query.delivery) for (const [at, item] of items.entries()) items[at] = await withDelivery(fleet, caller, item);
      return { items, next: (found.length > items.length && items.at(-1)?.id) || null };
    },
  }),
  operation({
    method: 'GET',
    path: '/fleet/changeset',
    summary: 'One changeset, with a page of its documents',
    access: 'read',
    query: z.strictObject({ id: changesetNumber, ...paging }),
    gives: json(shapes.changesetDetail),
    handle: async ({ context: { fleet }, caller, query: { id, ...window } }): Promise<shapes.ChangesetDetail> => ({
      ...(await withDelivery(fleet, caller, await requireChangeset(fleet, caller, id))),
      items: await documentPage(fleet, caller, id, window),
    }),
  }),
  operation({
    method: 'GET',
    path: '/fleet/changeset/all',
    summary: 'All the documents of a changeset',
    access: 'read',
    query: z.strictObject({ id: changesetNumber }),
    gives: { type: NDJSON, schema: shapes.listingLineOf(shapes.changedDocument) },
    handle: (call) => answerWithAll(call, allDocuments(call.context.fleet, call.caller, call.query.id)),
  }),
  operation({
    method: 'GET',
    path: '/fleet/difference',
    summary: 'What a changeset did to one document; 404 if a revision is no longer kept',
    access: 'read',
    query: z.strictObject({ changeset: changesetNumber, document: documentField }),
    gives: json(shapes.difference),
    async handle({ context, caller, query }): Promise<shapes.Difference> {
      const address = parseAddress(query.document);
      const diff = await differenceOf(context.fleet, caller, query.changeset, address);
      return { document: documentPath(address), diff };
    },
  }),
];
