import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { bearer, node } from '../support/client.js';
import { usePostgres } from '../support/postgres.js';
import { changed, FIXTURES, profile } from '../support/profiles.js';
import { relayTo } from '../support/relay.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serve, TEST_USAGE } from '../support/server.js';
import { open, times } from '../support/stores.js';
import { ADMIN_TOKEN, createIssuer, SCOPES } from '../support/tokens.js';

const postgres = usePostgres();
const LONG = { timeout: 20_000 };
const md5 = (...parts) => createHash('md5').update(parts.join(':')).digest('hex');

/** A node that writes, and one with an outage copy behind a relay. */
async function scene({ seconds = 600, seed, ...settings } = {}) {
  const store = await postgres.newStore();
  const relay = await relayTo(store);
  const common = { logLevel: 'silent', usages: [TEST_USAGE], publicUrl: 'https://cms.example.org', ...settings };
  const asAdministrator = (xdms) => ({ ...xdms, ...(settings.auth && xdms.with(bearer(ADMIN_TOKEN))) });
  const outageReads = { seconds, file: scratchPath('copy.db') };
  const pair = {
    store,
    relay,
    file: outageReads.file,
    writer: asAdministrator(await serve({ store, seed, ...common })),
    start: async (url = relay.url) =>
      (pair.xdms = asAdministrator(await serve({ store: url, outageReads, ...common }))),
    metric: async (name) => Number((await pair.xdms.raw('GET', '/metrics')).text.split(`\n${name} `)[1].split('\n')[0]),
    /** Waits until the copy has all that is stored now. */
    async inStep() {
      const now = Date.now();
      const confirmed = async () => Date.now() - 1000 * (await pair.metric('xdms_outage_copy_age_seconds'));
      await expect.poll(confirmed, LONG).toBeGreaterThan(now + 20);
    },
    down: () => (relay.moveTo(undefined), relay.cut()),
    up: () => relay.moveTo(store),
  };
  await pair.start();
  return pair;
}

const note = (n, text = n) => ({ document: `test/users/u${n}/a`, xml: `<a xmlns="urn:test">${text}</a>` });
const essence = ({ status, text, etag, type }) => ({ status, text, etag, type });
const AGED = { headers: { age: expect.stringMatching(/^\d+$/) } };

describe('with outageReads, while the database is out of reach', () => {
  it('each caller gets the answer that the database would give, with its age', async () => {
    const issuer = createIssuer();
    const alice = profile('mcptt-rel16', 'sip:alice@example.org');
    const operators = [
      { id: 'sip:desk@example.org', organisations: ['Northside Fire & Rescue'] },
      { id: 'sip:other-desk@example.org', organisations: ['Others'] },
    ];
    const pair = await scene({
      seed: FIXTURES,
      masterOwner: 'sip:provisioning@example.org',
      auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], operators },
    });
    const gone = profile('mcptt-rel16');
    await pair.writer.put(gone.path, gone.xml);
    await pair.writer.delete(gone.path);
    await pair.writer.put(node(alice.path, '*/ProfileName'), '<ProfileName>Edited</ProfileName>');
    const paths = [
      ...[alice.path, node(alice.path, '*/ProfileName'), alice.collection, gone.path],
      `org.openmobilealliance.xcap-directory/users/${alice.user}/directory.xml`,
      'org.openmobilealliance.groups/global/byGroupID/sip:fire-north@example.org',
      'org.openmobilealliance.groups/global/',
      'org.3gpp.mcptt.ue-init-config/users/0b1f4c52-9d3e-4a67-8c21-7f5e6d4c3b2a/0b1f4c52-9d3e-4a67-8c21-7f5e6d4c3b2a',
    ];
    const scope = `${SCOPES.mcptt} 3gpp:mc:ptt_group_management_service`;
    const users = [alice.user, 'sip:stranger@example.org', ...operators.map(({ id }) => id)];
    const tokens = [ADMIN_TOKEN, ...users.map((user) => issuer.tokenOf(user, { scope }))];
    const ask = () =>
      Promise.all(tokens.map((token) => Promise.all(paths.map((path) => pair.xdms.get(path, bearer(token))))));
    await pair.inStep();
    const before = await ask();
    expect(before[0].map(({ status }) => status)).toEqual([200, 200, 200, 404, 200, 200, 200, 200]);
    expect(before.map(([{ status }]) => status)).toEqual([200, 200, 403, 200, 403]);
    expect(before.flat().filter(({ headers }) => headers.age)).toEqual([]);

    pair.down();
    const during = await ask();
    expect(during.flat().map(essence)).toEqual(before.flat().map(essence));
    expect(during[0]).toMatchObject(paths.map(() => AGED));
    expect(await pair.xdms.get(alice.path, { 'if-none-match': before[0][0].etag })).toMatchObject({
      status: 304,
      ...AGED,
    });
    for (const refused of [pair.xdms.put(alice.path, alice.xml), pair.xdms.api('export'), pair.xdms.api('documents')])
      expect(await refused).toHaveStatus(503);
  });

  it('the node is ready, has its own last write, and stops serving after so many seconds', async () => {
    const pair = await scene({ seconds: 3 });
    const { document, xml } = note(1);
    const ready = async () => Promise.all(['/readyz', '/readyz?current'].map((path) => pair.xdms.raw('GET', path)));
    await pair.inStep();
    await pair.xdms.put(document, xml);
    pair.down();
    expect(await pair.xdms.get(document)).toMatchObject({ text: xml, ...AGED });
    expect(await ready()).toMatchObject([{ status: 200, ...AGED }, { status: 503 }]);
    expect(await pair.metric('xdms_outage_reads_total{outcome="served"}')).toBe(1);

    const answers = [];
    await expect.poll(async () => answers[answers.push(await pair.xdms.get(document)) - 1].status, LONG).toBe(503);
    expect(Math.max(...answers.slice(0, -1).map(({ headers }) => headers.age))).toBeLessThanOrEqual(3);
    expect(await ready()).toMatchObject([{ status: 503 }, { status: 503 }]);
    expect(await pair.metric('xdms_outage_reads_total{outcome="refused"}')).toBe(1);

    pair.up();
    expect((await pair.xdms.get(document)).headers.age).toBeUndefined();
  });

  it('a read that was waiting for a silent database is served too', async () => {
    const pair = await scene();
    const { document, xml } = note(1);
    await pair.writer.put(document, xml);
    await pair.inStep();
    pair.relay.silence();
    expect(await pair.xdms.get(document)).toMatchObject({ text: xml, ...AGED });
  });

  it('a node starts from its copy, which had caught up with more than the feed keeps, and joins later', async () => {
    const pair = await scene({ limits: { feedChanges: 5 }, sipPort: 0 });
    await pair.writer.batch(times(600, (n) => note(n)));
    await pair.inStep();
    await pair.xdms.close();
    await pair.writer.batch([note(0, 'new'), note(599, 'new'), ...times(9, (n) => ({ ...note(n + 1), xml: null }))]);
    await pair.start();
    await pair.inStep();
    await pair.xdms.close();
    pair.down();

    await expect(pair.start(pair.relay.url.replace('search_path', 'lc_time'))).rejects.toThrow('cannot be used');
    await pair.start();
    const read = (n) => pair.xdms.get(note(n).document);
    expect(await Promise.all([0, 1, 500, 599].map(read))).toMatchObject([
      { text: note(0, 'new').xml },
      { status: 404 },
      { text: note(500).xml },
      { text: note(599, 'new').xml },
    ]);
    pair.up();
    await expect.poll(async () => (await pair.xdms.put(note(1).document, note(1).xml)).status, LONG).toBe(201);
  });

  it('a summary that was replaced without a revision decides on access too', async () => {
    const issuer = createIssuer();
    const operators = [{ id: 'sip:desk@example.org', organisations: ['Found later'] }];
    const pair = await scene({ auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], operators } });
    const { path, xml } = profile('mcptt-rel16');
    await pair.writer.put(path, xml);
    await pair.inStep();
    await pair.xdms.close();
    const store = await open(pair.store);
    const [stored] = await store.search({ limit: 1 });
    await store.resummarize([{ ...stored, summary: { ...stored.summary, organisation: 'Found later' } }]);
    await pair.start();
    await pair.inStep();
    await pair.inStep();
    pair.down();
    expect(await pair.xdms.get(path, bearer(issuer.tokenOf(operators[0].id)))).toMatchObject({ status: 200, ...AGED });
  });

  it('Digest signs in for a read, once for each answer, and never for a write', async () => {
    const { path, xml, user } = profile('mcptt-rel16', 'sip:carol@example.org');
    const ha1 = md5('carol', 'example.org', 'secret');
    const digest = { realm: 'example.org', usersFile: scratchFile('users', `carol:example.org:${ha1}\n`) };
    const pair = await scene({
      publicUrl: undefined,
      auth: { adminToken: ADMIN_TOKEN, digest, administrators: [user] },
    });
    await pair.writer.put(path, xml);
    const [, nonce] = /nonce="([^"]+)"/.exec((await pair.xdms.with({}).get(path)).headers['www-authenticate']);
    const signed = (method, nc, uri = `/xcap-root/${path}`) => ({
      authorization: `Digest username="carol", realm="example.org", nonce="${nonce}", uri="${uri}", qop=auth, nc=${nc}, cnonce="c", response="${md5(ha1, nonce, nc, 'c', 'auth', md5(method, uri))}"`,
    });
    const [earlier, later] = [signed('GET', '00000001'), signed('GET', '00000002')];
    expect(await pair.xdms.get(path, earlier)).toHaveStatus(200);
    await pair.inStep();
    pair.down();
    expect(await pair.xdms.get(path, earlier)).toHaveStatus(401);
    expect(await pair.xdms.get(path, later)).toMatchObject({ text: xml, ...AGED });
    expect(await pair.xdms.get(path, later)).toHaveStatus(401);
    // A wrong type would be 415 for a caller who had been signed in.
    const headers = { ...signed('PUT', '00000003'), 'content-type': 'text/plain' };
    expect(await pair.xdms.put(path, changed(xml, 'Day', 'Night'), headers)).toHaveStatus(503);
  });
});

describe('outageReads.file', () => {
  it("is for one node's eyes only, and is never another file", async () => {
    const pair = await scene();
    expect(statSync(pair.file).mode & 0o777).toBe(0o600);
    await expect(pair.start()).rejects.toThrow('a file of its own');
    const sqlite = readFileSync(`${FIXTURES}/stores/sqlite-1.db`);
    for (const content of [sqlite, Buffer.from('some notes\n'.repeat(20))]) {
      const file = scratchFile('taken', content);
      await expect(serve({ store: pair.store, outageReads: { seconds: 60, file } })).rejects.toThrow(
        /^outageReads\.file/,
      );
      expect(readFileSync(file).equals(content)).toBe(true);
    }
  });

  it('is refused beside an SQLite store', async () => {
    await expect(serve({ outageReads: { seconds: 60, file: scratchPath('copy.db') } })).rejects.toThrow('PostgreSQL');
  });
});
