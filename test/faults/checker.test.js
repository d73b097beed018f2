import { describe, expect, it } from 'vitest';
import { check } from './checker.js';

const write = (outcome, paths = ['a']) => ({ id: 'w', paths, end: 10, outcome });
const read = (start, ids, more) => ({ path: 'a', start, end: start + 1, revision: 1, ids, valid: true, ...more });
const final = (ids, more) => read(99, ids, { final: true, ...more });

describe('the checker', () => {
  it.each([
    ['a read that overlaps a write and misses it', write('acknowledged'), [read(9, []), final(['w'])]],
    ['an unknown write that is stored', write('unknown'), [read(20, []), final(['w'])]],
    ['an unknown write that is not', write('unknown'), [final([])]],
  ])('allows %s', (_, one, reads) => {
    expect(check({ writes: [one], reads })).toEqual([]);
  });

  it.each([
    ['lost: w', write('acknowledged'), [final([])]],
    ['not seen by a later read: w', write('acknowledged'), [read(11, []), final(['w'])]],
    ['refused and stored: w', write('refused'), [final(['w'])]],
    ['stored in part: w', write('unknown', ['a', 'b']), [final(['w']), final([], { path: 'b' })]],
    ['went back in time: a', write('unknown'), [read(20, ['w']), final([])]],
    ['went back in time: a', write('unknown'), [read(20, [], { revision: 2 }), final([])]],
    ['not valid: a', write('unknown'), [final([], { valid: false })]],
    ['not read at the end: a', write('unknown'), []],
  ])('finds "%s"', (violation, one, reads) => {
    expect(check({ writes: [one], reads })).toEqual([violation]);
  });
});
