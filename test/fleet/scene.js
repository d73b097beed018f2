import { beforeAll, describe } from 'vitest';
import { bearer } from '../support/client.js';
import { needingPostgres, usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serveAll } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

export const STORM = 'sip:storm@example.org';
export const SOUTH = 'Southside Ambulance';
export const DESK = 'sip:south-desk@example.org';
export const issuer = createIssuer();

export const authSettings = () => ({
  adminToken: ADMIN_TOKEN,
  issuers: [issuer.settings()],
  operators: [{ id: DESK, organisations: [SOUTH] }],
});

let organisations = 0;
export const newOrganisation = () => `Brigade ${++organisations}`;

/** A sample profile in another organisation; without one, it names none. */
export function member(organisation, edition = 'mcptt-rel16', ...rest) {
  const one = profile(edition, ...rest);
  const element = organisation ? `<MissionCriticalOrganization>${organisation}</MissionCriticalOrganization>` : '';
  return { ...one, xml: changed(one.xml, /<MissionCriticalOrganization>.*<\/MissionCriticalOrganization>/g, element) };
}

export const edited = (one, pattern, replacement) => ({ ...one, xml: changed(one.xml, pattern, replacement) });
export const withStrayAffiliation = (one) => edited(one, /(<ImplicitAffiliations>[^]*?sip:)fire-north/, '$1nowhere');
export const pathsOf = (profiles) => profiles.map(({ path, document }) => path ?? document).sort();

/** The last line of a long answer, with the file and the items before it. An ordinary refusal is given the same form. */
function outcomeOf({ status, text }) {
  if (status !== 200) return { refused: { status, message: text.trim(), obstacles: [] } };
  const lines = text.trimEnd().split('\n').map(JSON.parse);
  const file = Buffer.concat(lines.map(({ data = '' }) => Buffer.from(data, 'base64')));
  return { ...lines.at(-1), file, items: lines.flatMap(({ items = [] }) => items) };
}

/** The fleet's routes of a server, for the holder of `token`. */
export function fleetOf(xdms, token = ADMIN_TOKEN) {
  const client = xdms.with(bearer(token));
  const checked = (response) => {
    if (response.status !== 200) throw new Error(`${response.status}: ${response.text}`);
    return response;
  };
  const post = async (route, body) => outcomeOf(await client.post(`fleet/${route}`, body));
  return {
    ...client,
    as: (user) => fleetOf(xdms, issuer.tokenOf(user)),
    read: async (route, query) => checked(await client.api(`fleet${route && `/${route}`}`, query)).json,
    all: async (route, query) => outcomeOf(await client.api(`fleet/${route}/all`, query)),
    change: (selection, edits, options) => post('change', { selection, edits: [edits].flat(), ...options }),
    undo: (changeset, options) => post('undo', { changeset, ...options }),
    roster: (selection, format) => post('roster', { selection, format }),
    text: async ({ path }) => checked(await client.get(path)).text,
    /** Stores profiles, or deletes those without `xml`, as one changeset; gives its number. */
    async store(profiles, query) {
      const lines = profiles.map(({ path, xml = null }) => ({ document: path, xml }));
      checked(await client.batch(lines, query));
      return (await client.api('fleet/changesets', { limit: 1 })).json.items[0]?.id;
    },
  };
}

/** Declares the tests of `define(admin)` once for each store, on a server that they share. */
export function onBothStores(define, settings = {}) {
  const postgres = usePostgres();
  const declare = (newStore) => () => {
    const admin = {};
    const xdms = serveAll(
      async () => (admin.settings = { store: await newStore(), auth: authSettings(), ...settings }),
    );
    beforeAll(() => void Object.assign(admin, fleetOf(xdms)));
    define(admin);
  };
  describe(
    'on SQLite',
    declare(() => scratchPath('xdms.db')),
  );
  describe('on PostgreSQL', needingPostgres(), declare(postgres.newStore));
}
