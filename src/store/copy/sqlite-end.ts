import { existsSync } from 'node:fs';
import { SettingsError } from '../../runtime/errors.js';
import { IN_MEMORY, takeStore } from '../sqlite/connection.js';
import { formatVersion, migrate } from '../sqlite/format.js';
import { insertInto, rowsPerPage, type Row } from '../sqlite/tables.js';
import type { WithEnd } from './end.js';

export const withSqlite: WithEnd = async (path, role, use) => {
  if (path === IN_MEMORY || path === '') throw new SettingsError('store: name a file or the URL of a database.');
  if (role === 'source' && !existsSync(path)) throw new SettingsError(`store: there is no ${path}.`);
  const { database, release } = takeStore(path, (opened) => {
    if (role === 'source' && formatVersion(opened) === 0) throw new SettingsError(`store: ${path} holds no store.`);
    opened.exec('BEGIN IMMEDIATE');
    migrate(opened);
  });
  try {
    return await use({
      count: ({ name }) =>
        Promise.resolve(database.prepare<[], number>(`SELECT count(*) FROM ${name}`).pluck().get() ?? 0),
      clear: ({ name }) => Promise.resolve(database.exec(`DELETE FROM ${name}`)),
      *pages(table) {
        const page: Row[] = [];
        for (const row of database.prepare<[], Row>(`SELECT * FROM ${table.name}`).iterate())
          if (page.push(row) === rowsPerPage(table)) yield page.splice(0);
        yield page;
      },
      add(table, rows) {
        const insert = database.prepare(insertInto(table));
        for (const row of rows) insert.run(row);
        return Promise.resolve();
      },
      commit: () => Promise.resolve(void database.exec('COMMIT')),
    });
  } finally {
    release();
  }
};
