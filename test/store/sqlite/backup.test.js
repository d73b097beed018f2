import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { expect, it } from 'vitest';
import { scratchPath } from '../../support/scratch.js';
import { at, open, put, textAt } from '../../support/stores.js';

it('makes a backup without the main thread', async () => {
  const [store, file] = [await open(scratchPath('xdms.db')), scratchPath('backup.db')];
  await put(store, at('ann'), 'kept');
  const copied = store.backup(file);
  await once(process, 'worker');

  const isWritten = () => statSync(file, { throwIfNoEntry: false })?.size > 0 && !existsSync(`${file}-journal`);
  const never = new Int32Array(new SharedArrayBuffer(4));
  for (let naps = 0; naps < 2000 && !isWritten(); naps++) Atomics.wait(never, 0, 0, 10);
  expect(isWritten()).toBe(true);
  await copied;
  expect(await textAt(await open(file), at('ann'))).toBe('kept');
});
