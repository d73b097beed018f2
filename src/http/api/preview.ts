import { z } from 'zod';
import { tooLarge } from '../../documents/draft.js';
import { previewEdit, previewNew } from '../../documents/preview.js';
import type { Preview } from '../../documents/tasks/profile-tasks.js';
import { parseAddress } from '../../xcap/uri.js';
import { sendJson } from '../answer.js';
import { readBody, requireMediaType } from '../body.js';
import { json, NO_QUERY, operation, parseJson, parseOrRefuse } from './operation.js';
import { newProfile, profileEdit } from './profile-edit.js';
import { documentField } from './shapes.js';

export type { Preview };

const unsaved = z.strictObject({
  document: documentField,
  xml: z.string().refine((text) => text.isWellFormed(), 'remove the half of a surrogate pair'),
  edit: profileEdit.optional(),
});

const created = z.strictObject({ create: newProfile });

const previewed = z.object({
  document: documentField.describe('For a copy or a new profile, where it belongs'),
  xml: z.string(),
  explanation: z.looseObject({}).describe('As /explanation gives it'),
  editionPermissions: z.array(z.string()).describe("Those that the profile's edition reads from its rules"),
  editable: z
    .looseObject({})
    .describe('The names, limits, lists and targets that the edition has, as they are written'),
  warnings: z
    .array(z.string())
    .describe('Each emergency target that the edit lost or left half changed, and what a copy has of the colleague'),
});

// JSON doubles quotes, tabs and line ends, and the edit needs room too.
const JSON_GROWTH = 3;

export const preview = operation({
  method: 'POST',
  path: '/preview',
  summary: "Makes one edit in a profile's text, or a new profile, and explains the result; stores nothing",
  query: NO_QUERY,
  access: 'read',
  takes: json(z.union([unsaved, created])),
  gives: json(previewed),
  async handle({ documents, caller, request, reply }) {
    const { limits } = documents;
    requireMediaType(request, 'application/json');
    const limit = { bytes: JSON_GROWTH * limits.documentBytes, refusal: () => tooLarge(limits) };
    const input = parseJson(z.unknown(), await readBody(request, reply, limit), 'The body');
    // Told apart by hand, because a union would not say which field is wrong.
    const isNew = typeof input === 'object' && input !== null && 'create' in input;
    const asked = parseOrRefuse(isNew ? created : unsaved, input, 'The body');
    const answer = await ('create' in asked
      ? previewNew(documents, caller, asked.create)
      : previewEdit(
          documents,
          caller,
          { address: parseAddress(asked.document), body: Buffer.from(asked.xml) },
          asked.edit,
        ));
    return sendJson(reply, answer);
  },
});
