/** `flatMap`, for the paths that every write takes: V8's own costs several times as much. */
export function joined<Item, Result>(items: readonly Item[], listOf: (item: Item) => readonly Result[]): Result[] {
  const all: Result[] = [];
  for (const item of items) for (const one of listOf(item)) all.push(one);
  return all;
}
