import { setImmediate as yieldToOthers } from 'node:timers/promises';

/** An array, or a list that makes each item when it is asked for, so that a long one takes little memory. */
export interface Sequence<Item> extends Iterable<Item> {
  readonly length: number;
  at(index: number): Item | undefined;
}

export function sequenceOf<Item>(length: number, make: (index: number) => Item): Sequence<Item> {
  return new Made(length, make);
}

class Made<Item> implements Sequence<Item> {
  constructor(
    readonly length: number,
    private readonly make: (index: number) => Item,
  ) {}

  at(index: number): Item | undefined {
    return index >= 0 && index < this.length ? this.make(index) : undefined;
  }

  *[Symbol.iterator](): Iterator<Item> {
    for (let index = 0; index < this.length; index++) yield this.make(index);
  }
}

export function itemAt<Item>(items: Sequence<Item>, index: number): Item {
  const item = items.at(index);
  if (item === undefined) throw new RangeError(`a list of ${items.length} has no item ${index}`);
  return item;
}

export function mapped<Item, Result>(items: Sequence<Item>, map: (item: Item) => Result): Sequence<Result> {
  return sequenceOf(items.length, (index) => map(itemAt(items, index)));
}

export function concatenated<Item>(parts: readonly Sequence<Item>[]): Sequence<Item> {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  return sequenceOf(length, (index) => {
    let place = 0;
    while (index >= itemAt(parts, place).length) index -= itemAt(parts, place++).length;
    return itemAt(itemAt(parts, place), index);
  });
}

export function* slices<Item>(items: Sequence<Item>, size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield sliceOf(items, start, size);
}

export function sliceOf<Item>(items: Sequence<Item>, start: number, size: number): Item[] {
  const slice: Item[] = [];
  for (let index = start; index < Math.min(start + size, items.length); index++) slice.push(itemAt(items, index));
  return slice;
}

/** The slices of a long list, with a turn for other requests between them. */
export async function* inTurns<Item>(items: Sequence<Item>, size = 500): AsyncGenerator<Item[]> {
  for (let start = 0; start < items.length; start += size) {
    if (start > 0) await yieldToOthers();
    yield sliceOf(items, start, size);
  }
}
