import { expect, it } from 'vitest';
import { SelectiveCache } from '../../src/store/selective-cache.js';

it('takes everything while it has room, and then only what is offered again', () => {
  const cache = new SelectiveCache(2, () => 1);
  for (const key of ['shared', 'other', 'once', 'twice']) cache.offer(key, { key });
  expect([...cache.keys()].sort()).toEqual(['other', 'shared']);
  cache.get('shared');
  cache.offer('twice', { key: 'twice' });
  expect([...cache.keys()].sort()).toEqual(['shared', 'twice']);
});

it('never keeps an older value in place of one that is offered', () => {
  const cache = new SelectiveCache(2, ({ size }) => size);
  for (const key of ['a', 'b']) cache.offer(key, { size: 1, age: 'old' });
  cache.offer('a', { size: 1, age: 'new' });
  cache.offer('b', { size: 3, age: 'too large' });
  expect([cache.get('a').age, cache.get('b')]).toEqual(['new', undefined]);
});
