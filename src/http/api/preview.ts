import { z } from 'zod';
import { tooLarge } from '../../documents/draft.js';
import { preview as previewProfile } from '../../documents/preview.js';
import { editableIn, type Editable } from '../../mc/profile/edits/editable.js';
import { permissionsOf } from '../../mc/profile/edits/permission-places.js';
import { explainProfile } from '../../mc/profile/explain/explain.js';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { documentPath } from '../../xcap/address.js';
import { parseAddress } from '../../xcap/uri.js';
import { readBody, requireMediaType } from '../body.js';
import { json, NO_QUERY, operation, parseJson } from './operation.js';
import { profileEdit } from './profile-edit.js';
import { documentField } from './shapes.js';

export interface Preview {
  readonly document: string;
  readonly xml: string;
  readonly explanation: Explanation;
  readonly editionPermissions: readonly string[];
  readonly editable: Editable;
  readonly warnings: readonly string[];
}

const unsaved = z.strictObject({
  document: documentField,
  xml: z.string().refine((text) => text.isWellFormed(), 'remove the half of a surrogate pair'),
  edit: profileEdit.optional(),
});

const previewed = z.object({
  document: documentField.describe('For a copy, where it belongs'),
  xml: z.string(),
  explanation: z.looseObject({}).describe('As /explanation gives it'),
  editionPermissions: z.array(z.string()).describe("Those that the profile's edition reads from its rules"),
  editable: z
    .looseObject({})
    .describe('The names, limits, lists and targets that the edition has, as they are written'),
  warnings: z.array(z.string()).describe('Each emergency call or alert that the edit left without a target'),
});

// JSON doubles quotes, tabs and line ends, and the edit needs room too.
const JSON_GROWTH = 3;

export const preview = operation({
  method: 'POST',
  path: '/preview',
  summary: "Makes one edit in a profile's text, and explains the result; stores nothing",
  query: NO_QUERY,
  takes: json(unsaved),
  gives: json(previewed),
  async handle({ documents, caller, request, reply }): Promise<Preview> {
    const { limits } = documents;
    requireMediaType(request, 'application/json');
    const limit = { bytes: JSON_GROWTH * limits.documentBytes, refusal: () => tooLarge(limits) };
    const { document, xml, edit } = parseJson(unsaved, await readBody(request, reply, limit), 'The body');
    const given = { address: parseAddress(document), body: Buffer.from(xml) };
    const { address, profile, warnings } = await previewProfile(documents, caller, given, edit);
    return {
      document: documentPath(address),
      xml: profile.root.source.text,
      explanation: explainProfile(profile, Date.now()),
      editionPermissions: permissionsOf(profile.edition),
      editable: editableIn(profile),
      warnings,
    };
  },
});
