import { expect, it, onTestFinished } from 'vitest';
import { packageFile } from '../../src/runtime/package-file.js';
import { Thread } from '../../src/runtime/thread.js';

// A thread that takes the place of a dead one gets a later call as its first.
it.each([
  ['the next page of an upload', 'provisioning/upload-thread.js', undefined],
  ['further rows of a workbook', 'worker/workbook-thread.js', { rows: [['a']], isFirst: false }],
  ['the end of a workbook', 'worker/workbook-thread.js', 'end'],
])('fails when a new thread is asked for %s', async (_, file, request) => {
  const thread = new Thread(packageFile(`dist/fleet/${file}`), undefined);
  onTestFinished(() => thread.close());
  await expect(thread.call(request)).rejects.toThrow('ended midway');
});
