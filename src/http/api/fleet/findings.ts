import { z } from 'zod';
import { allWithFinding, countFindings, findingPage } from '../../../fleet/findings.js';
import { json, NO_QUERY, operation, type Operation } from '../operation.js';
import { NDJSON } from '../shapes.js';
import { answerWithAll } from './long-answer.js';
import { paging } from './query.js';
import * as shapes from './shapes.js';

const id = shapes.filter.shape.finding.unwrap();

export const findingOperations: readonly Operation[] = [
  operation({
    method: 'GET',
    path: '/fleet/findings',
    summary: 'How many documents have each finding, and its cure',
    access: 'read',
    query: NO_QUERY,
    gives: json(shapes.findingCounts),
    handle: ({ context, caller }) => countFindings(context.fleet, caller),
  }),
  operation({
    method: 'GET',
    path: '/fleet/finding',
    summary: 'A page of the documents, of any kind, that have a finding',
    access: 'read',
    query: z.strictObject({ id, ...paging }),
    gives: json(shapes.findingPage),
    handle: ({ context, caller, query }) => findingPage(context.fleet, caller, query.id, query),
  }),
  operation({
    method: 'GET',
    path: '/fleet/finding/all',
    summary: 'All the documents that have a finding',
    access: 'read',
    query: z.strictObject({ id }),
    gives: { type: NDJSON, schema: shapes.listingLineOf(shapes.documentWithFinding) },
    handle: (call) => answerWithAll(call, allWithFinding(call.context.fleet, call.caller, call.query.id)),
  }),
];
