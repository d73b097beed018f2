// From 100,000 to a million profiles, or the two sizes in PROFILES: the cost of a request, disk, memory, the time to
// start, and search.
import { closeSync, fsyncSync, openSync, readSync, statSync } from 'node:fs';
import {
  CASES,
  compare,
  expecting,
  median,
  milliseconds,
  pathOf,
  profileOf,
  tagsFile,
  userId,
} from './support/load.js';
import { scratchPath, startXdms } from './support/processes.js';

const BATCH = 2000;
const SIZES = (process.env.PROFILES ?? '100000,1000000').split(',').map((size) => Math.min(1_000_000, Number(size)));

async function filled(users) {
  const store = scratchPath('xdms.db');
  const loader = await startXdms({ store });
  const tags = [];
  let next = 1;
  const load = async () => {
    for (let first; (first = (next += BATCH) - BATCH) <= users;) {
      const lines = Array.from({ length: BATCH }, (_, n) => ({
        document: pathOf(loader, first + n),
        xml: profileOf(first + n),
      }));
      expecting(await loader.batch(lines), 200).json.outcomes.forEach(
        ({ etag }, n) => (tags[first - 1 + n] = `"${etag}"`),
      );
    }
  };
  const time = await milliseconds(() => Promise.all([load(), load()]));
  await loader.stop();

  console.log(
    `${users} profiles: stored in ${(time / 1000).toFixed(0)} s, ${(statSync(store).size / users).toFixed(0)} bytes each`,
  );

  let server;
  const starts = [];
  for (let round = 0; round < 5; round++) {
    await server?.stop();
    starts.push(
      await milliseconds(async () =>
        expecting(await (server = await startXdms({ store })).get(pathOf(server, users)), 200),
      ),
    );
  }
  console.log(`${users} profiles: the first GET is answered ${median(starts).toFixed(0)} ms after the start`);
  return { ...server, store, users, tags: tagsFile(tags) };
}

/** Brings the store into the system's cache, so that the larger one is not the only one to be read from the disk. */
function warm({ store }) {
  const [file, buffer] = [openSync(store), Buffer.alloc(1 << 20)];
  fsyncSync(file);
  while (readSync(file, buffer) > 0);
  closeSync(file);
}

const [small, large] = [await filled(SIZES[0]), await filled(SIZES[1])];

warm(large);
for (const query of [
  { user: userId(99_999) },
  { name: 'nobody' },
  { organisation: 'rescue' },
  { group: 'nowhere' },
  { q: 'nothing' },
]) {
  const times = [];
  for (let round = 0; round < 5; round++)
    times.push(await milliseconds(async () => expecting(await large.api('documents', query), 200)));
  console.log(`search ${JSON.stringify(query)}: ${median(times).toFixed(0)} ms`);
}
for (const name of CASES) {
  [large, small].forEach(warm);
  const [few, many] = await compare([small, large], name);
  console.log(
    `${name}: ${few.rate}/s, then ${many.rate}/s; a request costs ${(100 / many.ratio - 100).toFixed(0)}% more`,
  );
}
console.log(`peak memory with ${large.users} profiles: ${large.peakMemory()} MB`);
await Promise.all([small.stop(), large.stop()]);
