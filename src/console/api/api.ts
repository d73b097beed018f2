import type { Preview } from '../../http/api/preview.js';
import type { BatchLine, Page, RevisionJson, ServerInfo, Validation, Written } from '../../http/api/shapes.js';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { hasStatus, request, type Credentials, type Request } from './request.js';

export interface Api {
  readonly server: () => Promise<ServerInfo>;
  readonly search: (query: Request['query']) => Promise<Page>;
  /** Newest first; empty if there has never been such a document. */
  readonly history: (document: string) => Promise<RevisionJson[]>;
  /** Empty for a deletion. */
  readonly textAt: (document: string, revision: RevisionJson | undefined) => Promise<string>;
  readonly validate: (document: string, xml: string) => Promise<Validation>;
  readonly preview: (document: string, xml: string, edit?: ProfileEdit) => Promise<Preview>;
  /** Stores, or with `null` deletes, only if the document still has `etag`, or is still absent. Gives the new tag. */
  readonly write: (
    document: string,
    xml: string | null,
    etag: string | null,
    action?: string,
  ) => Promise<string | null>;
  readonly preselect: (document: string) => Promise<Written>;
  readonly changes: (after: string | undefined, signal: AbortSignal) => Promise<Response>;
}

export function createApi(credentials: Credentials): Api {
  const json = async <Result>(route: string, given: Request = {}): Promise<Result> =>
    (await (await request(credentials, route, given)).json()) as Result;
  const sending = (body: string, type = 'application/json'): Request => ({ body, headers: { 'content-type': type } });

  return {
    server: () => json('server'),
    search: (query) => json('documents', { query }),
    history: (document) =>
      json<RevisionJson[]>('history', { query: { document } }).catch((error: unknown) => {
        if (hasStatus(error, 404)) return [];
        throw error;
      }),
    async textAt(document, kept) {
      if (!kept?.etag) return '';
      const response = await request(credentials, 'revision', { query: { document, revision: String(kept.revision) } });
      // Response.text() would drop a byte-order mark.
      return new TextDecoder('utf-8', { ignoreBOM: true }).decode(await response.arrayBuffer());
    },
    validate: (document, xml) => json('validate', { query: { document }, ...sending(xml, 'application/xml') }),
    preview: (document, xml, edit) => json('preview', sending(JSON.stringify({ document, xml, edit }))),
    async write(document, xml, etag, action) {
      const line: BatchLine = { document, xml, ...(etag ? { ifMatch: etag } : { ifNoneMatch: '*' }) };
      const batch = sending(JSON.stringify(line), 'application/x-ndjson');
      return (await json<Written>('batch', { query: { action }, ...batch })).outcomes[0]?.etag ?? null;
    },
    preselect: (document) => json('preselection', sending(JSON.stringify({ document }))),
    changes: (after, signal) =>
      request(credentials, 'changes', { headers: after ? { 'last-event-id': after } : {}, signal }),
  };
}
