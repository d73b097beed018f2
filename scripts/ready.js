// Installs and builds, each only when it must, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const modified = (path) => (existsSync(path) ? statSync(path).mtimeMs : 0);
const newestIn = (folder) =>
  Math.max(...readdirSync(folder, { recursive: true }).map((file) => modified(join(folder, file))));

function npm(note, command) {
  console.error(note);
  const { status } = spawnSync(`npm ${command}`, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (modified('node_modules/.package-lock.json') < modified('package-lock.json')) {
  npm('Installing. Where SQLite has to be compiled, this takes about two minutes.', 'ci --include=dev');
}
if (modified('dist/cli/main.js') < newestIn('src')) npm('Building.', 'run --silent build');
