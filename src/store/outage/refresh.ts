// Brings documents from PostgreSQL to the copy, past the cache that holds what radios read.
import { documentPath, type Address } from '../../xcap/address.js';
import { BODY_COLUMNS, unpack } from '../bodies.js';
import type { HeadRow } from '../rows.js';
import type { Sql } from '../sql.js';
import { at } from '../statements.js';
import type { Copied, Copy } from './copy.js';

const DOCUMENTS_AT_ONCE = 32;
const HEADS_AT_ONCE = 500;

const PRINT =
  "encode(sha256(convert_to(concat_ws(' ', revision, etag, modified, summary), 'UTF8')), 'base64') AS print";
// One statement, so that a body and the summary that decides who may read it belong together.
const DOCUMENTS = `
  SELECT head.*, content.body, content.base_body FROM json_array_elements(?::json)
  JOIN LATERAL (
    SELECT xui, auid, name, revision, etag, modified, size, summary, ${PRINT} FROM documents
    WHERE (xui, auid, name) = (value ->> 0, value ->> 1, value ->> 2) LIMIT 1
  ) AS head ON true
  LEFT JOIN LATERAL (
    SELECT ${BODY_COLUMNS} FROM revisions AS kept
    WHERE (xui, auid, name, revision) = (head.xui, head.auid, head.name, head.revision) LIMIT 1
  ) AS content ON true`;
const printsAfter = (print: string): string =>
  `SELECT xui, auid, name, ${print} FROM documents WHERE (xui, auid, name) > (?, ?, ?)`;

type Printed = Address & { readonly print: string };
type DocumentRow = HeadRow & Printed & { readonly body: Buffer | null; readonly base_body: Buffer | null };

/** Before every address. */
export const FIRST: Address = { xui: '', auid: '', name: '' };

/** Gives the copy these documents as they are now. */
export async function refresh(sql: Sql, copy: Copy, addresses: readonly Address[]): Promise<void> {
  const distinct = [...new Map(addresses.map((address) => [documentPath(address), address])).values()];
  for (let start = 0; start < distinct.length; start += DOCUMENTS_AT_ONCE) {
    const some = distinct.slice(start, start + DOCUMENTS_AT_ONCE);
    const rows = await sql.query<DocumentRow>(DOCUMENTS, [JSON.stringify(some.map(at))]);
    const found = new Map(rows.map((row) => [documentPath(row), row]));
    await copy.apply({ documents: some.map((address) => copied(address, found.get(documentPath(address)))) });
  }
}

/** Compares one page of the store with the copy, and mends what differs. Gives the page's end, unless it was the last. */
export async function comparePage(sql: Sql, copy: Copy, after: Address): Promise<Address | undefined> {
  const page = `${printsAfter(PRINT)} ORDER BY xui, auid, name LIMIT ${HEADS_AT_ONCE}`;
  const theirs = await sql.query<Printed>(page, at(after));
  const last = theirs.at(HEADS_AT_ONCE - 1);
  const ours = await copy.reader.sql.query<Printed>(
    printsAfter('print') + (last ? ' AND (xui, auid, name) <= (?, ?, ?)' : ''),
    [...at(after), ...(last ? at(last) : [])],
  );
  await refresh(sql, copy, [...without(theirs, ours), ...without(ours, theirs)]);
  return last;
}

function without(some: readonly Printed[], others: readonly Printed[]): Printed[] {
  const prints = new Map(others.map((other) => [documentPath(other), other.print]));
  return some.filter((one) => prints.get(documentPath(one)) !== one.print);
}

function copied(address: Address, row: DocumentRow | undefined): Copied {
  if (!row) return { address };
  const { body, base_body, ...head } = row;
  const { etag } = head;
  // A view of a larger buffer would take all of it to the other thread.
  return { address, head, body: etag && body ? new Uint8Array(unpack({ etag, body, base_body }).body) : undefined };
}
