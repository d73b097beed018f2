// A guarded server with users in it, whose radios can fetch their profiles.
import { expect } from 'vitest';
import { escapeText } from '../../src/xml/escape.js';
import { bearer } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { serve } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

export const AS_ADMINISTRATOR = { token: ADMIN_TOKEN };

export async function guardedServer(auth = {}, settings = {}) {
  const issuer = createIssuer();
  const xdms = await serve({ ...settings, auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], ...auth } });
  const admin = xdms.with(bearer(ADMIN_TOKEN));
  return {
    admin,
    tokenOf: issuer.tokenOf,
    explained: async (document) => (await admin.api('explanation', { document })).json,
    async radioFetches({ user, path }) {
      expect(await xdms.get(path, bearer(issuer.tokenOf(user)))).toHaveStatus(200);
    },
  };
}

/** The Rel-16 sample, as that of another user. */
export function person(id, name, organisation = 'Fire') {
  const sample = profile('mcptt-rel16', `sip:${id}@example.org`);
  const named = changed(sample.xml, '>Alice<', () => `>${escapeText(name)}<`);
  return { ...sample, xml: changed(named, 'Northside Fire &amp; Rescue', () => escapeText(organisation)) };
}

/** In one changeset. */
export async function storeAll(admin, people, message = 'Staff') {
  const lines = people.map(({ path, xml }) => ({ document: path, xml }));
  expect(await admin.batch(lines, { message })).toHaveStatus(200);
}
