import { rowsPerPage, type Row, type Table } from '../sqlite/tables.js';
import { PATIENT_MS, type Session } from './session.js';

/** Within a transaction: all the rows of a table. */
export async function* pagesOf(session: Session, table: Table): AsyncGenerator<Row[]> {
  await session.query(`DECLARE pages NO SCROLL CURSOR FOR SELECT ${table.columns.join()} FROM ${table.name}`);
  for (
    let rows;
    (rows = await session.query<Row>(`FETCH ${rowsPerPage(table)} FROM pages`, undefined, PATIENT_MS)).length > 0;
  )
    yield rows;
  await session.query('CLOSE pages');
}
