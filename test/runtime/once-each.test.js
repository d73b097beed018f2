import { expect, it } from 'vitest';
import { OnceEach } from '../../src/runtime/once-each.js';

it('works a result out once for all who ask, again after a failure, and again once it has had to make room', async () => {
  const results = new OnceEach(100);
  let runs = 0;
  const ask = (key) => results.get(key, 60, async () => ++runs);
  await expect(results.get('a', 60, () => Promise.reject(new Error('no')))).rejects.toThrow('no');
  expect(await Promise.all([ask('a'), ask('a')])).toEqual([1, 1]);
  expect([await ask('b'), await ask('a')]).toEqual([2, 3]);
});
