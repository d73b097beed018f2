import type { Sql, Statement } from '../sql.js';

/** What a SUBSCRIBE was granted. */
export interface Entry {
  readonly subscriber: string;
  /** In milliseconds since 1970. */
  readonly expires: number;
  /** The notifier's own text. */
  readonly terms: string;
}

export interface Row extends Entry {
  readonly id: string;
  /** Grows with each write, so that of two nodes that write from the same state only one succeeds. */
  readonly turn: number;
  /** No NOTIFY has had a CSeq above this. */
  readonly sequence: number;
}

/** A row with the version of each resource that its subscriber may know of. */
export interface Stored extends Row {
  readonly tags: Map<string, string>;
}

export const ROW_COLUMNS = 'id, turn, sequence, expires, subscriber, terms';

/** A set of IDs for `IN`; its value is `listOf` them. */
export const idsIn = ({ dialect }: Sql): string => `(SELECT value ->> 0 FROM ${dialect.rows})`;
export const listOf = (ids: readonly string[]): string => JSON.stringify(ids.map((id) => [id]));

/** As an expression, because the index would lead past all of a node's rows. */
export const HELD_BY = "holder || '' = ?";

export async function findSubscription(sql: Sql, id: string): Promise<Stored | undefined> {
  const rows = await sql.query<Row>(`SELECT ${ROW_COLUMNS} FROM subscriptions WHERE id = ?`, [id]);
  return (await withTags(sql, rows))[0];
}

export async function heldBy(sql: Sql, holder: string): Promise<string[]> {
  const rows = await sql.scan<{ id: string }>('SELECT id FROM subscriptions WHERE holder = ?', [holder]);
  return rows.map(({ id }) => id);
}

export async function anotherHolder(sql: Sql, holder: string): Promise<string | undefined> {
  const query = 'SELECT holder FROM subscriptions WHERE holder < ? OR holder > ? LIMIT 1';
  return (await sql.query<{ holder: string }>(query, [holder, holder]))[0]?.holder;
}

export async function withTags(sql: Sql, rows: readonly Row[]): Promise<Stored[]> {
  if (rows.length === 0) return [];
  const stored = new Map(rows.map((row) => [row.id, { tags: new Map<string, string>(), ...row }]));
  const tags = await sql.query<{ subscription: string; sel: string; version: string }>(
    `SELECT subscription, sel, version FROM subscription_tags WHERE subscription IN ${idsIn(sql)}`,
    [listOf([...stored.keys()])],
  );
  for (const { subscription, sel, version } of tags) stored.get(subscription)?.tags.set(sel, version);
  return [...stored.values()];
}

/** The statement, unless it has no rows to work on. */
export function over(rows: readonly unknown[], sql: string, ...values: string[]): Statement[] {
  return rows.length > 0 ? [{ sql, values: [JSON.stringify(rows), ...values] }] : [];
}
