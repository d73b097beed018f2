import { z } from 'zod';
import type { DocumentInfo } from '../../documents/read.js';
import { search as searchDocuments } from '../../documents/search.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { parseAddress } from '../../xcap/uri.js';
import { json, operation } from './operation.js';
import { page, type ListedDocument, type Page } from './shapes.js';

const text = (description: string): z.ZodOptional<z.ZodString> =>
  z
    .string()
    .trim()
    .regex(/^[^\0]*$/, 'remove the NUL character')
    .optional()
    .describe(description);

export const search = operation({
  method: 'GET',
  path: '/documents',
  summary: 'Finds documents by any part of a field, whatever its case; ordered by XUI',
  access: 'read',
  query: z.strictObject({
    q: text('In any of the four fields that follow'),
    user: text('In the XUI or the user ID'),
    name: text('In the display name, an alias or the profile name'),
    organisation: text('In the organisation'),
    group: text("In a group's ID or name"),
    auid: text('Only this usage'),
    deleted: z.stringbool().optional().describe('Deleted documents instead of existing ones'),
    limit: z.coerce.number().int().min(1).max(1000).default(50),
    cursor: z.string().optional().describe('`next` of the page before'),
  }),
  gives: json(page),
  async handle({ documents, caller, query: { q, cursor, limit, ...fields } }): Promise<Page> {
    const after = cursor ? fromCursor(cursor) : undefined;
    const { found, next } = await searchDocuments(documents, caller, { ...fields, text: q, after, limit });
    return {
      items: found.map(listed),
      next: next ? Buffer.from(documentPath(next)).toString('base64url') : null,
    };
  },
});

function fromCursor(cursor: string): Address {
  try {
    return parseAddress(Buffer.from(cursor, 'base64url').toString());
  } catch {
    throw new Refusal('malformed', 'The cursor is not one that this server gave. Send `next` as it came.');
  }
}

function listed({ address, etag, modified, size, summary }: DocumentInfo): ListedDocument {
  const { edition, user, displayName, organisation, profileName, index, enabled, preselected } = summary;
  return {
    document: documentPath(address),
    ...address,
    etag: etag || null,
    modified: new Date(modified).toISOString(),
    size,
    ...{ edition, user, displayName, organisation, profileName, index, enabled, preselected },
  };
}
