import pino from 'pino';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Ledger } from '../../../src/documents/subscriptions/ledger.js';
import { StoreUnavailable } from '../../../src/runtime/errors.js';
import { usePostgres } from '../../support/postgres.js';
import { open, times } from '../../support/stores.js';

const postgres = usePostgres();
const PATIENCE = { timeout: 15_000 };
const ENTRY = { subscriber: 'sip:a\0\ud800@example.org', expires: 4_000_000_000_000, terms: '{"a":"\\u0000 ?"}' };

/** A node on a real store. It counts its commits of subscriptions, and `loseAnswer` fails the next after the fact. */
async function node(store, isShared) {
  const self = { adopted: [], lost: [], commits: 0, loseAnswer: false };
  const transact = async (statements) => {
    const rows = await store.sql.transact(statements);
    if (!statements.some(({ sql }) => /INTO subscription/.test(sql))) return rows;
    self.commits++;
    if (!self.loseAnswer) return rows;
    self.loseAnswer = false;
    throw new StoreUnavailable('the outcome is unknown');
  };
  self.ledger = new Ledger({
    documents: { store: { sql: { ...store.sql, transact } } },
    isShared,
    log: pino({ level: 'silent' }),
    onAdopted: (holding) => self.adopted.push(holding),
    onLost: (id) => self.lost.push(id),
  });
  onTestFinished(() => self.ledger.close());
  await self.ledger.join();
  self.ledger.adopt();
  return self;
}

describe.each([
  ['SQLite', () => ':memory:', false],
  ['PostgreSQL', () => postgres.newStore(), true],
])('on %s', (_, location, isShared) => {
  it('commits once per range of CSeq numbers, and a successor begins above the last', async () => {
    const store = await open(await location());
    const first = await node(store, isShared);
    const holding = first.ledger.open('a');
    const long = 'x/'.repeat(9000);
    for (const sel of ['kept', 'removed', long]) holding.note(sel, '0');
    await first.ledger.keep(holding, ENTRY);
    for (let n = 1; n <= 2500; n++) {
      if (holding.mustBeKept) await first.ledger.keep(holding, 'same');
      holding.note('kept', String(holding.nextSequence()));
    }
    holding.note('removed', undefined);
    expect(first.commits).toBeLessThan(10);
    await first.ledger.close();

    const { adopted } = await node(store, isShared);
    await expect.poll(() => adopted.length, PATIENCE).toBe(1);
    expect(adopted[0].nextSequence()).toBe(3001);
    expect(Object.fromEntries(adopted[0].tags)).toEqual({ kept: '2500', [long]: '0' });
    expect(adopted[0].entry).toMatchObject({ terms: ENTRY.terms, expires: ENTRY.expires });
  });
});

describe('on a shared store', () => {
  const nodes = async (count) => {
    const location = await postgres.newStore();
    return Promise.all(times(count, async () => node(await open(location), true)));
  };

  it('lets only one of two nodes take a subscription from the same state', async () => {
    const [first, ...others] = await nodes(3);
    const holding = first.ledger.open('a');
    await first.ledger.keep(holding, ENTRY);
    const found = await Promise.all(others.map(({ ledger }) => ledger.find('a')));
    const kept = await Promise.all(others.map(({ ledger }, at) => ledger.keep(found[at], ENTRY)));
    expect(kept.sort()).toEqual([false, true]);
    expect([await first.ledger.keep(holding, 'same'), first.lost]).toEqual([false, ['a']]);
  });

  it('gives each subscription of a node that has left to exactly one other', async () => {
    const [first, ...others] = await nodes(3);
    const ids = times(1000, (n) => String(n));
    await Promise.all(ids.map((id) => first.ledger.keep(first.ledger.open(id), ENTRY)));
    await first.ledger.close();
    const adopted = () => others.flatMap((other) => other.adopted.map(({ id }) => id)).sort();
    await expect.poll(adopted, PATIENCE).toEqual(ids.sort());
  });

  it('takes up a subscription that it got by a commit whose answer was lost', async () => {
    const [first, second] = await nodes(2);
    await first.ledger.keep(first.ledger.open('a'), ENTRY);
    second.loseAnswer = true;
    await expect(second.ledger.keep(await second.ledger.find('a'), ENTRY)).rejects.toThrow('unknown');
    await expect.poll(() => [first.lost, second.adopted.map(({ id }) => id)], PATIENCE).toEqual([['a'], ['a']]);
  });
});
