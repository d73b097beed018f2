/** Lists of whole numbers, packed. However many there are, they pass between threads as two copies of memory. */
export interface Rows {
  readonly values: Uint32Array;
  /** Where each row begins, and where the last one ends. */
  readonly starts: Uint32Array;
}

export function packed(rows: readonly (readonly number[])[]): Rows {
  const starts = new Uint32Array(rows.length + 1);
  let length = 0;
  rows.forEach((row, index) => (starts[index + 1] = length += row.length));
  return { values: Uint32Array.from(rows.flat()), starts };
}

export function rowAt({ values, starts }: Rows, index: number): number[] {
  const row: number[] = [];
  for (let at = starts[index] ?? 0, end = starts[index + 1] ?? 0; at < end; at++) row.push(values[at] ?? 0);
  return row;
}

export function* rowsOf(rows: Rows): Generator<number[]> {
  for (let index = 0; index < rows.starts.length - 1; index++) yield rowAt(rows, index);
}
