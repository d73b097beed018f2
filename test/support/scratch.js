import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

let folder;
let count = 0;

export function removeScratch() {
  if (folder) rmSync(folder, { recursive: true, force: true });
  folder = undefined;
}

/** A new path in a folder that is removed after the test file. */
export function scratchPath(name) {
  folder ??= mkdtempSync(join(tmpdir(), 'mc-xdms-test-'));
  const path = join(folder, String(++count), name);
  mkdirSync(dirname(path), { recursive: true });
  return path;
}

export function scratchFile(name, content) {
  const path = scratchPath(name);
  writeFileSync(path, content);
  return path;
}
