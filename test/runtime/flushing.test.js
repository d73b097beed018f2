import { expect, it, vi } from 'vitest';
import { flushing } from '../../src/runtime/flushing.js';

const fileWith = (datasync = async () => {}) => ({ datasync: vi.fn(datasync), sync: vi.fn(async () => {}) });

it('flushes while the file is filled, and once more when it is whole', async () => {
  const file = fileWith();
  const fill = async () => {
    await vi.waitUntil(() => file.datasync.mock.calls.length >= 2, { timeout: 20_000 });
    return file.sync.mock.calls.length;
  };
  expect(await flushing(file, fill)).toBe(0);
  expect(file.sync).toHaveBeenCalledOnce();
});

it('fails if an early flush did, but not before the file is left alone', async () => {
  let isFilled = false;
  const fill = () => new Promise(setImmediate).then(() => (isFilled = true));
  const file = fileWith(() => Promise.reject(new Error('EIO')));
  await expect(flushing(file, fill)).rejects.toThrow('EIO');
  expect(isFilled).toBe(true);
});

it('passes on why the file could not be filled', async () => {
  await expect(flushing(fileWith(), () => Promise.reject(new Error('broken off')))).rejects.toThrow('broken off');
});
