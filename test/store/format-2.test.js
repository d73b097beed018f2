import { randomBytes } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { label } from '../../src/store/labels.js';
import { usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { at, commit, open, put, textAt, times, update } from '../support/stores.js';

const postgres = usePostgres();
const { xml } = profile('mcptt-rel16');
const named = (name) => changed(xml, '<Status>', `<!--${name}--><Status>`);
const [ann, bob] = [at('sip:ann@example.org'), at('sip:bob@example.org')];

describe.each([
  ['SQLite', () => scratchPath('xdms.db')],
  ['PostgreSQL', () => postgres.newStore()],
])('%s', (_, location) => {
  it('stores a small edit as a small row', async () => {
    const store = await open(await location());
    for (let n = 0; n < 20; n++) await put(store, ann, named(n));
    const [{ bytes }] = await store.sql.query('SELECT sum(length(body)) AS bytes FROM revisions');
    expect(bytes).toBeLessThan(xml.length + 19 * 40);
  });

  it('gives each kept revision back, and no other, as bases change and the limit moves', async () => {
    const where = await location();
    const texts = [];
    for (const [revisions, kept] of [
      [4, 4],
      [1, 1],
      [30, 13],
      [3, 3],
    ]) {
      const store = await open(where, { revisions });
      for (let n = 0; n < 12; n++) {
        const step = texts.length % 17;
        texts.push(step === 7 ? undefined : named(step === 13 ? randomBytes(9000).toString('hex') : texts.length));
        await put(store, ann, texts.at(-1));
        expect(await textAt(store, ann)).toBe(texts.at(-1));
      }
      expect((await store.history(ann)).map(({ revision }) => revision)).toEqual(times(kept, (n) => texts.length - n));
      for (const [index, text] of texts.entries())
        expect((await store.readRevision(ann, index + 1))?.body.toString()).toBe(
          index < texts.length - kept ? undefined : text,
        );
      expect((await store.sql.query('SELECT revision FROM revisions')).length).toBeLessThanOrEqual(kept + 1);
      await store.close();
    }
  });

  it('keeps the labels of existing documents, through edits, new summaries and deletions', async () => {
    const store = await open(await location());
    const labels = async () =>
      (await store.sql.scan('SELECT label FROM labels ORDER BY label')).map((row) => row.label);
    const first = await put(store, ann, 'a', { organisation: 'Fire', groups: [{ uri: 'SIP:a@EXAMPLE.org' }] });
    expect(await store.labelled(label('group', 'sip:a@example.org'))).toMatchObject([{ address: ann, etag: first }]);
    const etag = await put(store, ann, 'b', { organisation: 'Fire', enabled: false });
    expect(await labels()).toEqual(['organisation:Fire', 'status:disabled']);

    await store.resummarize([{ address: ann, etag, summary: { findings: ['x'] } }]);
    await store.resummarize([{ address: ann, etag: first, summary: { findings: ['stale'] } }]);
    expect(await labels()).toEqual(['finding:x']);
    expect(await store.list(ann)).toMatchObject([{ etag, summary: { findings: ['x'] } }]);
    expect(await store.lastSequence()).toBe(2);

    await put(store, ann, undefined);
    expect(await labels()).toEqual([]);
    await put(store, ann, 'b', { findings: ['x'] });
    expect(await labels()).toEqual(['finding:x']);
  });

  it('tells very long labels apart', async () => {
    const store = await open(await location());
    const long = randomBytes(4000).toString('hex');
    await put(store, ann, 'a', { organisation: `${long}a` });
    await put(store, bob, 'b', { organisation: `${long}b` });
    expect(await store.labelled(label('organisation', `${long}b`))).toMatchObject([{ address: bob }]);
  });

  it('records each write as its own changeset, also in a shared commit, and keeps the newest', async () => {
    const store = await open(await location(), { changesets: 3 });
    const as = (key, addresses) =>
      commit(
        store,
        addresses.map((address) => ({ ...update(address, key), changeset: { key, message: `Why ${key}` } })),
      );
    await as('dropped', [ann]);
    await Promise.all([as('a', [ann, at('c')]), put(store, at('d'), 'alone'), as('b', [bob])]);
    await as(
      'large',
      times(450, (n) => at(`user${n}`)),
    );
    const rows = await store.sql.scan(`
      SELECT key, message, documents, count(*) AS found, min(xui) AS first
      FROM changeset_documents LEFT JOIN changesets ON id = changeset GROUP BY key, message, documents ORDER BY key`);
    expect(rows).toEqual([
      { key: 'a', message: 'Why a', documents: 2, found: 2, first: 'c' },
      { key: 'b', message: 'Why b', documents: 1, found: 1, first: bob.xui },
      { key: 'large', message: 'Why large', documents: 450, found: 450, first: 'user0' },
    ]);
  });

  it('runs statements all or nothing', async () => {
    const { sql } = await open(await location());
    const add = {
      sql: `INSERT INTO rechecks (auid, rules) SELECT value ->> 0, value ->> 1 FROM ${sql.dialect.rows} RETURNING auid`,
      values: ['[["a","b"]]'],
    };
    await expect(sql.transact([add, add])).rejects.toMatchObject({ name: 'StoreUnavailable' });
    expect(await sql.transact([add])).toEqual([[{ auid: 'a' }]]);
  });
});
