import { expect, it, onTestFinished, vi } from 'vitest';
import { note } from '../../src/cli/output.js';
import { progress } from '../../src/cli/progress.js';

function written(isTTY) {
  const texts = [];
  const spy = vi
    .spyOn(process, 'stderr', 'get')
    .mockReturnValue({ isTTY, columns: 12, write: (text) => texts.push(text) });
  onTestFinished(() => spy.mockRestore());
  progress('Reading');
  progress('Waiting for the server');
  note('Done');
  return texts.join('');
}

it('keeps to one line of a terminal, and clears it before a message', () => {
  expect(written(true)).toBe('\r\x1b[KReading…\r\x1b[KWaiting for\r\x1b[KDone\n');
});

it('stays out of a pipe', () => expect(written(false)).toBe('Done\n'));
