import { z } from 'zod';
import { profilePage } from '../../../fleet/profiles.js';
import { roster } from '../../../fleet/roster.js';
import { asBuffer } from '../../../xml/encoding.js';
import { json, NO_QUERY, operation, type Operation } from '../operation.js';
import { NDJSON } from '../shapes.js';
import { answerAtLength } from './long-answer.js';
import { paging } from './query.js';
import { readSelecting } from './selecting.js';
import * as shapes from './shapes.js';

export const profileOperations: readonly Operation[] = [
  operation({
    method: 'GET',
    path: '/fleet/profiles',
    summary: 'A page of the profiles that meet exact conditions, and their number',
    access: 'read',
    query: shapes.filter.extend({
      sort: z.enum(shapes.SORTS).default('user'),
      descending: z.stringbool().optional(),
      ...paging,
    }),
    gives: json(shapes.profilePage),
    handle: ({ context, caller, query: { sort, descending = false, offset, limit, ...filter } }) =>
      profilePage(context.fleet, caller, filter, { offset, limit }, { by: sort, descending }),
  }),
  operation({
    method: 'POST',
    path: '/fleet/roster',
    summary: 'A spreadsheet with a row per selected profile',
    access: 'read',
    query: NO_QUERY,
    takes: json(shapes.rosterRequest),
    gives: { type: NDJSON, schema: shapes.lineOf(shapes.rosterResult) },
    async handle(call) {
      const request = await readSelecting(call, shapes.rosterRequest);
      return answerAtLength(call, async ({ report, send }) => {
        let bytes = 0;
        const result = await roster(call.context.fleet, call.caller, request, report, (part) => {
          bytes += part.length;
          return send({ data: asBuffer(part).toString('base64') });
        });
        return { ...result, bytes };
      });
    },
  }),
];
