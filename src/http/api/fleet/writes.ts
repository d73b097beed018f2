import { z } from 'zod';
import { change } from '../../../fleet/changes/change.js';
import { undo } from '../../../fleet/changes/undo.js';
import { json, NO_QUERY, operation, parseOrRefuse, readJson, type Operation } from '../operation.js';
import { profileEdit } from '../profile-edit.js';
import { NDJSON } from '../shapes.js';
import { answerAtLength } from './long-answer.js';
import { readSelecting } from './selecting.js';
import { changeRequest, changeResult, lineOf, undoRequest } from './shapes.js';

export const writeOperations: readonly Operation[] = [
  operation({
    method: 'POST',
    path: '/fleet/change',
    summary: 'Edits every selected profile, all or nothing, as a changeset',
    access: 'write',
    query: NO_QUERY,
    takes: json(changeRequest),
    gives: { type: NDJSON, schema: lineOf(changeResult) },
    async handle(call) {
      const request = await readSelecting(call, changeRequest);
      // What goes into a profile is held to the same rules as in an edit of one.
      parseOrRefuse(z.object({ edits: z.array(profileEdit) }), request, 'The body');
      const limit = call.context.settings.limits.batchDocuments;
      return answerAtLength(call, (job) => change(call.context.fleet, call.caller, { ...request, limit }, job));
    },
  }),
  operation({
    method: 'POST',
    path: '/fleet/undo',
    summary: 'Restores the bytes from before a changeset, all or nothing, as a new changeset',
    access: 'write',
    query: NO_QUERY,
    takes: json(undoRequest),
    gives: { type: NDJSON, schema: lineOf(changeResult) },
    async handle(call) {
      const request = await readJson(call, undoRequest);
      return answerAtLength(call, (job) => undo(call.context.fleet, call.caller, request, job));
    },
  }),
];
