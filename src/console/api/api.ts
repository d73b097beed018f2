import type { Upload } from '../../fleet/provisioning/upload-result.js';
import type { Preflight } from '../../http/api/preflight-shapes.js';
import type { Preview } from '../../http/api/preview.js';
import type { BatchLine, Page, RevisionJson, ServerInfo, Validation, Written } from '../../http/api/shapes.js';
import type { SubscriptionPage } from '../../http/api/subscriptions.js';
import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import type { NewProfile } from '../../mc/profile/edits/new-profile.js';
import type { Service } from '../../mc/services.js';
import { createFleetApi, type FleetApi } from './fleet.js';
import { hasStatus, request, requestJson, sending, type Credentials, type Request } from './request.js';
import { storing } from './storing.js';

export interface Api {
  readonly fleet: FleetApi;
  readonly server: () => Promise<ServerInfo>;
  readonly search: (query: Request['query']) => Promise<Page>;
  /** Newest first; empty if there has never been such a document. */
  readonly history: (document: string) => Promise<RevisionJson[]>;
  /** Empty for a deletion. */
  readonly textAt: (document: string, revision: RevisionJson | undefined) => Promise<string>;
  readonly validate: (document: string, xml: string) => Promise<Validation>;
  readonly preview: (document: string, xml: string, edit?: ProfileEdit) => Promise<Preview>;
  /** The text of a new profile, and where it belongs. Stores nothing. */
  readonly compose: (profile: NewProfile) => Promise<Preview>;
  /**
   * Stores, or with `null` deletes, only if the document still has `etag`, or is still absent. Gives the new tag, unless
   * the answer was lost.
   */
  readonly write: (
    document: string,
    xml: string | null,
    etag: string | null,
    why: { readonly message: string; readonly action?: string },
  ) => Promise<string | null>;
  readonly preselect: (document: string) => Promise<Written>;
  readonly preflight: (user: string, device: string | undefined) => Promise<Preflight>;
  readonly previewUpload: (files: FormData, query: Request['query']) => Promise<Upload>;
  /** Gives the changeset, or `null` if there was nothing to store. */
  readonly upload: (files: FormData, query: Request['query']) => Promise<number | null>;
  readonly templateFile: (service: Service, name: string) => Promise<Blob>;
  readonly subscriptions: (query: Request['query']) => Promise<SubscriptionPage>;
  readonly changes: (after: string | undefined, signal: AbortSignal) => Promise<Response>;
}

export function createApi(credentials: Credentials): Api {
  const json = <Result>(route: string, given?: Request): Promise<Result> => requestJson(credentials, route, given);

  return {
    fleet: createFleetApi(credentials),
    server: () => json('server'),
    search: (query) => json('documents', { query }),
    history: (document) =>
      json<RevisionJson[]>('history', { query: { document } }).catch((error: unknown) => {
        if (hasStatus(error, 404)) return [];
        throw error;
      }),
    async textAt(document, kept) {
      if (!kept?.etag) return '';
      const response = await request(credentials, 'revision', { query: { document, revision: kept.revision } });
      // Response.text() would drop a byte-order mark.
      return new TextDecoder('utf-8', { ignoreBOM: true }).decode(await response.arrayBuffer());
    },
    validate: (document, xml) => json('validate', { query: { document }, ...sending(xml, 'application/xml') }),
    preview: (document, xml, edit) => json('preview', sending(JSON.stringify({ document, xml, edit }))),
    compose: (create) => json('preview', sending(JSON.stringify({ create }))),
    async write(document, xml, etag, why) {
      const line: BatchLine = { document, xml, ...(etag ? { ifMatch: etag } : { ifNoneMatch: '*' }) };
      const batch = sending(JSON.stringify(line), 'application/x-ndjson');
      const query = { ...why, message: asMessage(why.message) };
      const answer = await storing(credentials, (key) =>
        json<Written>('batch', { query: { ...query, key }, ...batch }),
      );
      return 'outcomes' in answer ? (answer.outcomes[0]?.etag ?? null) : null;
    },
    preselect: (document) => json('preselection', sending(JSON.stringify({ document }))),
    preflight: (user, device) => json('preflight', { query: { user, device } }),
    previewUpload: (body, query) => json('uploads', { query: { ...query, dryRun: true }, body, signal: null }),
    async upload(body, query) {
      const send = (key: string): Promise<Upload> => json('uploads', { query: { ...query, key }, body, signal: null });
      return (await storing(credentials, send)).changeset;
    },
    templateFile: async (service, name) => (await request(credentials, `templates/${service}/${name}`)).blob(),
    subscriptions: (query) => json('subscriptions', { query }),
    changes: (after, signal) =>
      request(credentials, 'changes', { headers: after ? { 'last-event-id': after } : {}, signal }),
  };
}

// A changeset's message is one line, and this one travels in the URI, where a letter can take nine characters.
function asMessage(text: string): string {
  const line = text.replace(/\p{Cc}+/gu, ' ');
  return line.length > 200 ? `${line.slice(0, 199)}…` : line;
}
