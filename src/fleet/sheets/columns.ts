/** The columns that are wanted: the name as a template wrote it, by key. */
export type Columns = ReadonlyMap<string, string>;

/** `Display Name`, `display_name` and `displayName` are one column. */
export function columnKey(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{Cf}_.-]/gu, '');
}
