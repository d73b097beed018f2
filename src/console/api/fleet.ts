import type * as Json from '../../http/api/fleet/shapes.js';
import { resultOf, type Listeners } from './long-answer.js';
import { request, requestJson, sending, type Credentials, type Request } from './request.js';
import { storing } from './storing.js';

type Query = Request['query'];
type OnProgress = Listeners['onProgress'];

/** The routes under /fleet. */
export interface FleetApi {
  readonly overview: () => Promise<Json.Overview>;
  readonly findings: () => Promise<Json.FindingCounts>;
  readonly finding: (query: Query) => Promise<Json.FindingPage>;
  readonly profiles: (query: Query) => Promise<Json.ProfilePage>;
  readonly groups: (query: Query) => Promise<Json.GroupPage>;
  readonly group: (uri: string) => Promise<Json.GroupDetail>;
  readonly changesets: (query: Query) => Promise<Json.ChangesetPage>;
  readonly changeset: (query: Query) => Promise<Json.ChangesetDetail>;
  readonly difference: (changeset: number, document: string) => Promise<Json.Difference>;
  readonly delivery: (query: Query) => Promise<Json.DeliveryPage>;
  readonly previewChange: (change: Json.ChangeRequest, onProgress: OnProgress) => Promise<Json.ChangeResult>;
  /** Gives the changeset, or `null` if there was nothing to store. */
  readonly change: (change: Json.ChangeRequest, onProgress?: OnProgress) => Promise<number | null>;
  readonly undo: (undo: Json.UndoRequest, onProgress: OnProgress) => Promise<number | null>;
  readonly roster: (roster: Json.RosterRequest, onProgress: OnProgress) => Promise<Json.RosterResult & { file: Blob }>;
}

export function createFleetApi(credentials: Credentials): FleetApi {
  const get = <Result>(route: string, query?: Query): Promise<Result> =>
    requestJson(credentials, `fleet${route}`, { query });
  const run = async <Result>(route: string, body: object, listeners: Listeners): Promise<Result> =>
    resultOf(
      await request(credentials, `fleet${route}`, { ...sending(JSON.stringify(body)), signal: null }),
      listeners,
    );
  const store = async (route: string, body: object, onProgress: OnProgress): Promise<number | null> =>
    (await storing(credentials, (key) => run<Json.ChangeResult>(route, { ...body, key }, { onProgress }))).changeset;

  return {
    overview: () => get(''),
    findings: () => get('/findings'),
    finding: (query) => get('/finding', query),
    profiles: (query) => get('/profiles', query),
    groups: (query) => get('/groups', query),
    group: (uri) => get('/group', { uri }),
    changesets: (query) => get('/changesets', query),
    changeset: (query) => get('/changeset', query),
    difference: (changeset, document) => get('/difference', { changeset, document }),
    delivery: (query) => get('/delivery', query),
    previewChange: (change, onProgress) => run('/change', { ...change, dryRun: true }, { onProgress }),
    change: (change, onProgress) => store('/change', change, onProgress),
    undo: (undo, onProgress) => store('/undo', undo, onProgress),
    async roster(roster, onProgress) {
      const parts: BlobPart[] = [];
      const onData = (base64: string): void => void parts.push(Uint8Array.from(atob(base64), (c) => c.charCodeAt(0)));
      const result = await run<Json.RosterResult>('/roster', roster, { onProgress, onData });
      return { ...result, file: new Blob(parts) };
    },
  };
}
