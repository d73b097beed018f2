import { z } from 'zod';
import { groupDetail, groupPage } from '../../../fleet/groups.js';
import { json, operation, type Operation } from '../operation.js';
import { paging } from './query.js';
import * as shapes from './shapes.js';

const text = shapes.filter.shape.group.unwrap();

export const groupOperations: readonly Operation[] = [
  operation({
    method: 'GET',
    path: '/fleet/groups',
    summary: 'The groups that profiles name, ordered by ID',
    access: 'read',
    query: z.strictObject({
      q: text.optional().describe('Any part of its ID or name, whatever its case'),
      disagrees: z.stringbool().optional().describe('Only those whose group document disagrees'),
      ...paging,
    }),
    gives: json(shapes.groupPage),
    handle: ({ context, caller, query }) => groupPage(context.fleet, caller, query),
  }),
  operation({
    method: 'GET',
    path: '/fleet/group',
    summary: 'One group, with the first 1000 users of each kind on whom profiles and its group document disagree',
    access: 'read',
    query: z.strictObject({ uri: text }),
    gives: json(shapes.groupDetail),
    handle: ({ context, caller, query }) => groupDetail(context.fleet, caller, query.uri),
  }),
];
