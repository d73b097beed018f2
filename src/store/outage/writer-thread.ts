// The entry point of the thread that writes the outage copy, so that no read waits for the disk.
import { workerData } from 'node:worker_threads';
import { answerCalls } from '../../runtime/thread.js';
import { labelsOf } from '../labels.js';
import { toDocumentInfo, type HeadRow } from '../rows.js';
import { at, AT_ADDRESS, HEADS } from '../statements.js';
import type { CopyUpdate } from './copy.js';
import { connect } from './file.js';

const database = connect(workerData as string);
const head = database.prepare<[string[]], HeadRow>(`${HEADS} WHERE ${AT_ADDRESS}`);
const forget = ['documents', 'bodies'].map((table) => database.prepare(`DELETE FROM ${table} WHERE ${AT_ADDRESS}`));
const unlabel = database.prepare(`DELETE FROM labels WHERE label = ? AND ${AT_ADDRESS}`);
const addLabel = database.prepare('INSERT OR IGNORE INTO labels VALUES (?, ?, ?, ?)');
const addHead = database.prepare(
  'INSERT INTO documents VALUES (@xui, @auid, @name, @revision, @etag, @modified, @size, @print, @summary)',
);
const addBody = database.prepare('INSERT INTO bodies VALUES (?, ?, ?, ?, ?)');
const setState = database.prepare('REPLACE INTO state VALUES (1, ?)');

const labelsAt = (row: HeadRow | undefined): Iterable<string> =>
  row?.etag ? labelsOf(row.xui, toDocumentInfo(row).summary) : [];

const apply = database.transaction(({ documents = [], state }: CopyUpdate) => {
  for (const { address, head: next, body } of documents) {
    const key = at(address);
    for (const label of labelsAt(head.get(key))) unlabel.run(label, key);
    for (const statement of forget) statement.run(key);
    if (next) addHead.run(next);
    if (next && body) addBody.run(key, next.etag, body);
    for (const label of labelsAt(next)) addLabel.run(label, key);
  }
  if (state) setState.run(JSON.stringify(state));
});

answerCalls((call: CopyUpdate | 'close') => (call === 'close' ? void database.close() : apply(call)));
