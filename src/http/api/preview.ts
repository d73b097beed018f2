import { z } from 'zod';
import { tooLarge } from '../../documents/draft.js';
import { preview as previewProfile } from '../../documents/preview.js';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { permissionsOf } from '../../mc/profile/edits/permission-places.js';
import { explainProfile } from '../../mc/profile/explain/explain.js';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { documentPath } from '../../xcap/address.js';
import { parseAddress } from '../../xcap/uri.js';
import { isXmlText } from '../../xml/escape.js';
import { readBody, requireMediaType } from '../body.js';
import { json, NO_QUERY, operation, parseJson } from './operation.js';
import { documentField } from './shapes.js';

export interface Preview {
  readonly document: string;
  readonly xml: string;
  readonly explanation: Explanation;
  readonly editionPermissions: readonly string[];
}

const xmlText = z.string().refine(isXmlText, 'remove the character that XML cannot hold');
const label = xmlText.trim();
const uri = label.regex(/^[a-z][a-z\d+.-]*:\S+$/i, 'give a URI, such as sip:name@example.org');
const network = z.enum(['on', 'off']);

const profileEdit: z.ZodType<ProfileEdit> = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('status'), enabled: z.boolean() }),
  z.strictObject({ kind: z.literal('permission'), name: z.string(), value: z.boolean().nullable() }),
  z.strictObject({ kind: z.literal('add-group'), network, uri, name: label.optional() }),
  z.strictObject({ kind: z.literal('remove-group'), network, uri: z.string() }),
  z.strictObject({ kind: z.literal('implicit'), uri: z.string(), implicit: z.boolean() }),
  z.strictObject({
    kind: z.literal('copy'),
    user: uri,
    displayName: label,
    profileName: label,
    index: z.int().min(0).max(255),
  }),
]);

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
    const { address, profile } = await previewProfile(documents, caller, given, edit);
    return {
      document: documentPath(address),
      xml: profile.root.source.text,
      explanation: explainProfile(profile, Date.now()),
      editionPermissions: permissionsOf(profile.edition),
    };
  },
});
