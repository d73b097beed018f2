// From 10,000 to 100,000 profiles: the cost of a request, memory, the time to start, and search.
import { CASES, compare, expecting, median, milliseconds, pathOf, profileOf, userId } from './support/load.js';
import { scratchFile, scratchPath, startXdms } from './support/processes.js';

const BATCH = 2000;

async function filled(users) {
  const store = scratchPath('xdms.db');
  const loader = await startXdms({ store });
  const tags = [];
  for (let first = 1; first <= users; first += BATCH) {
    const lines = Array.from({ length: BATCH }, (_, n) => ({
      document: pathOf(loader, first + n),
      xml: profileOf(first + n),
    }));
    tags.push(...expecting(await loader.batch(lines), 200).json.outcomes.map(({ etag }) => `"${etag}"`));
  }
  await loader.stop();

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
  return { ...server, users, tags: scratchFile('tags', tags.join('\n')) };
}

const [small, large] = [await filled(10_000), await filled(100_000)];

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
  const [few, many] = await compare([small, large], name);
  console.log(
    `${name}: ${few.rate}/s, then ${many.rate}/s; a request costs ${(100 / many.ratio - 100).toFixed(0)}% more`,
  );
}
console.log(`peak memory with ${large.users} profiles: ${large.peakMemory()} MB`);
await Promise.all([small.stop(), large.stop()]);
