import { z } from 'zod';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { NAME_FIELDS } from '../../mc/profile/edits/names.js';
import type { NewProfile } from '../../mc/profile/edits/new-profile.js';
import { SERVICES } from '../../mc/services.js';
import { isXmlText } from '../../xml/escape.js';

const label = z.string().refine(isXmlText, 'remove the character that XML cannot hold').trim();
const filled = label.min(1, 'fill this in');
const uri = label.regex(/^[a-z][a-z\d+.-]*:[^\s\p{Cf}]+$/iu, 'give a URI, such as sip:name@example.org');
// What is to be found in a profile need not be sound.
const present = z.string().trim();
const name = label.optional();
const network = z.enum(['on', 'off']).optional();
const index = z.int().min(0).max(255);

const hex = (digits: number): z.ZodString =>
  z.string().regex(new RegExp(`^[\\da-fA-F]{${digits}}$`), `give ${digits} hexadecimal digits`);
const proSe = z.strictObject({ discoveryGroup: hex(6), userInfo: hex(12) }).optional();

export const profileEdit: z.ZodType<ProfileEdit> = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('status'), enabled: z.boolean() }),
  z.strictObject({ kind: z.literal('permission'), name: z.string(), value: z.boolean().nullable() }),
  z.strictObject({ kind: z.literal('add-group'), network, uri, name, implicit: z.boolean().optional() }),
  z.strictObject({ kind: z.literal('remove-group'), network, uri: present }),
  z.strictObject({ kind: z.literal('replace-group'), uri: present.min(1), with: uri, name }),
  z.strictObject({ kind: z.literal('rename-group'), uri: present.min(1), name: label }),
  z.strictObject({ kind: z.literal('implicit'), uri: present, implicit: z.boolean() }),
  z.strictObject({ kind: z.literal('emergency-group'), uri, name }),
  z.strictObject({
    kind: z.literal('target'),
    route: z.string(),
    uri,
    name,
    selectable: z.boolean().optional(),
    proSe,
  }),
  z.strictObject({ kind: z.literal('add-contact'), list: z.string(), uri, name, proSe }),
  z.strictObject({ kind: z.literal('remove-contact'), list: z.string(), uri: present }),
  z.strictObject({ kind: z.literal('aliases'), aliases: z.array(filled).max(100) }),
  z.strictObject({ kind: z.literal('limit'), id: z.string(), value: filled.nullable() }),
  z.strictObject({ kind: z.literal('name'), field: z.enum(NAME_FIELDS), value: label }),
  z.strictObject({ kind: z.literal('copy'), user: uri, displayName: label, profileName: label, index }),
]);

export const newProfile: z.ZodType<NewProfile> = z.strictObject({
  service: z.enum(SERVICES),
  user: uri,
  name: filled,
  organisation: filled,
  groups: z
    .array(z.strictObject({ uri, name, implicit: z.boolean().optional() }))
    .min(1, 'give at least one group')
    .max(1000),
  emergencyGroup: uri.describe('One of the groups'),
  emergencyContact: z.strictObject({ uri, name, proSe }).describe('Whom private emergency calls and alerts reach'),
  index: index.optional().describe('By default 1'),
});
