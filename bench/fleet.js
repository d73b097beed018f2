// An import, a change of every profile and its undo, each on a freshly started server, while a radio reads a profile.
// PROFILES names the sizes. It runs on PostgreSQL too where XDMS_TEST_POSTGRES names a superuser on loopback.
import { execFile } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { expecting, median, milliseconds, pathOf, profileOf, quantile } from './support/load.js';
import { POSTGRES, withSchema } from './support/postgres.js';
import { BIN, scratchPath, startXdms } from './support/processes.js';

const SIZES = (process.env.PROFILES ?? '10000,100000').split(',').map((size) => Math.min(100_000, Number(size)));
const STORM = 'sip:storm@example.org';

const pagesOf = (size) => [
  ['fleet'],
  ['fleet/profiles'],
  ['fleet/profiles', { sort: 'name', descending: true }],
  ['fleet/profiles', { sort: 'name', offset: size - 50 }],
  ['fleet/profiles', { group: STORM, sort: 'modified' }],
  ['fleet/profiles', { status: 'disabled' }],
  ['fleet/profiles', { q: 'user99' }],
  ['fleet/groups'],
  ['fleet/findings'],
  ['fleet/delivery', { changeset: 2, limit: 0 }],
];

/** Runs a command whose output has to hold `expected`. */
async function measure(store, size, args, expected) {
  const xdms = await startXdms({ store });
  const latencies = [];
  let stdout;
  const run = async () => ({ stdout } = await promisify(execFile)(process.execPath, [BIN, ...args, '--url', xdms.url]));
  const read = async () => {
    for (; stdout === undefined; await sleep(10))
      latencies.push(await milliseconds(async () => expecting(await xdms.get(pathOf(xdms, 1)), 200, 404)));
  };
  const [time] = await Promise.all([milliseconds(run), read()]);
  if (!stdout.includes(expected)) throw new Error(`expected "${expected}", got: ${stdout}`);
  const at = (share) => `${quantile(latencies, share).toFixed(0)} ms`;
  console.log(
    `  ${args[0]}: ${(time / 1000).toFixed(1)} s, ${(time / size).toFixed(2)} ms a profile; server's peak ${xdms.peakMemory()} MB;`,
    `GETs meanwhile p99 ${at(0.99)}, slowest ${at(1)}`,
  );
  await xdms.stop();
}

async function measurePages(store, size) {
  const xdms = await startXdms({ store });
  for (const [route, query] of pagesOf(size)) {
    const times = [];
    for (let round = 0; round < 3; round++)
      times.push(await milliseconds(async () => expecting(await xdms.api(route, query), 200)));
    console.log(`  GET ${route} ${new URLSearchParams(query)}: ${median(times).toFixed(0)} ms`);
  }
  await xdms.stop();
}

async function storm(name, store, size, folder) {
  console.log(`${size} profiles on ${name}`);
  await measure(store, size, ['import', folder], `${size} created`);
  await measure(store, size, ['change', '--all', '--add-group', STORM], `Changed ${size} profiles as changeset 2`);
  await measurePages(store, size);
  await measure(store, size, ['roster', scratchPath('roster.xlsx')], `Wrote ${size} profiles`);
  await measure(store, size, ['undo', '2'], `Changed ${size} documents`);
}

for (const size of SIZES) {
  const folder = scratchPath('profiles');
  mkdirSync(folder);
  for (let n = 1; n <= size; n++) writeFileSync(join(folder, `${n}.xml`), profileOf(n));
  await storm('SQLite', scratchPath('xdms.db'), size, folder);
  if (POSTGRES) await withSchema((store) => storm('PostgreSQL', store, size, folder));
  rmSync(folder, { recursive: true });
}
if (!POSTGRES) console.log('PostgreSQL is left out, because XDMS_TEST_POSTGRES is not set.');
