// What subscriptions cost, how soon a change reaches its subscribers, and how soon all are served after a node's death.
// SUBSCRIPTIONS and ROUNDS set the size. BASELINE names the folder of another build, which takes turns with this one.
// It runs on PostgreSQL too where XDMS_TEST_POSTGRES names a superuser on loopback.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { node } from '../test/support/client.js';
import { asAdministrator, auth, tokenOf } from './support/issuer.js';
import { expecting, median, pathOf, profileOf, quantile, userId } from './support/load.js';
import { POSTGRES, withSchema } from './support/postgres.js';
import { BIN, scratchPath, startXdms } from './support/processes.js';
import { openRadios } from './support/radios.js';

const COUNT = Math.min(50_000, Number(process.env.SUBSCRIPTIONS ?? 20_000));
const ROUNDS = Math.min(9, Number(process.env.ROUNDS ?? 3));
const BASELINE = process.env.BASELINE && resolve(process.env.BASELINE, 'dist/cli/main.js');
const [AT_ONCE, CHANGES, TIMED_CHANGES] = [16, Math.min(COUNT, 2000), Math.min(COUNT, 500)];
const SHARED = 'org.3gpp.mcptt.service-config/global/service-config.xml';

if (BASELINE && !existsSync(BASELINE)) {
  console.error(`BASELINE: there is no ${BASELINE}. Name a checkout in which npm run build has run.`);
  process.exit(2);
}

const numbers = (length) => Array.from({ length }, (_, n) => n);
const tokens = await Promise.all(numbers(COUNT).map((n) => tokenOf(n)));
const put = async (server, path, body) => expecting(await server.put(path, body, asAdministrator), 200, 201).etag;
const sharedText = (words) =>
  `<service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0"><!-- ${words} --></service-configuration-info>`;

/** Calls `action` for so many users, and gives how many it did in a second. */
async function rateOf(count, action) {
  const start = performance.now();
  let next = 0;
  const worker = async () => {
    while (next < count) await action(next++);
  };
  await Promise.all(numbers(AT_ONCE).map(worker));
  return (count * 1000) / (performance.now() - start);
}

// By another process, so that the subscriptions cannot use memory that the writes have freed.
async function fill(settings, bin) {
  const filler = await startXdms(settings, bin);
  const lines = numbers(COUNT).map((n) => ({ document: pathOf(filler, n), xml: profileOf(n) }));
  while (lines.length > 0) expecting(await filler.with(asAdministrator).batch(lines.splice(0, 2000)), 200);
  await filler.stop();
}

async function measure(store, bin) {
  const settings = { store, sipPort: 0, auth, sip: { notifyIntervalSeconds: 0 } };
  await fill(settings, bin);
  const [server, radios] = [await startXdms(settings, bin), await openRadios()];
  // It also starts the threads that validate and commit.
  await put(server, SHARED, sharedText('first'));

  // Each gives the milliseconds from the start of a PUT, which is before its commit.
  const changeOwn = async (n, status) => {
    const start = performance.now();
    const etag = await put(server, node(pathOf(server, n), '*/Status'), `<Status>${status}</Status>`);
    return (await radios.told(n, `new-etag=${etag}`)) - start;
  };
  const changeShared = async (through, words) => {
    const start = performance.now();
    const etag = await put(through, SHARED, sharedText(words));
    await Promise.all(numbers(COUNT).map((n) => radios.told(n, `new-etag=${etag}`)));
    return performance.now() - start;
  };

  const before = server.memory();
  const subscribing = await rateOf(COUNT, (n) => {
    radios.subscribe(server, n, tokens[n], [`${server.auid}/users/${userId(n)}/`, SHARED]);
    return radios.told(n, pathOf(server, n));
  });
  const megabytes = server.memory() - before;
  const ofOwn = await rateOf(CHANGES, (n) => changeOwn(n, false));
  const times = [];
  for (const n of numbers(TIMED_CHANGES)) times.push(await changeOwn(n, true));
  const ofShared = (COUNT * 1000) / (await changeShared(server, 'second'));
  const figures = { subscribing, ofShared, ofOwn, megabytes, p50: quantile(times, 0.5), p99: quantile(times, 0.99) };

  if (bin === BIN) {
    const other = store.includes('://') ? await startXdms(settings) : undefined;
    const death = performance.now();
    await server.stop('SIGKILL');
    const successor = other ?? (await startXdms(settings));
    await changeShared(successor, 'third');
    figures.takeover = (performance.now() - death) / 1000;
    await successor.stop('SIGKILL');
  }
  await server.stop('SIGKILL');
  radios.close();
  return figures;
}

const ROWS = {
  subscribing: ['subscriptions made per second', 0],
  ofShared: ['NOTIFYs per second, of a document that all follow', 0],
  ofOwn: ["NOTIFYs per second, each of a PUT of its user's profile", 0],
  p50: ['ms from a PUT to its NOTIFY, p50', 1],
  p99: ['ms from a PUT to its NOTIFY, p99', 1],
  megabytes: ['MB of resident memory added', 0],
  takeover: ['s from kill -9 until all have heard of a later change', 1],
};

async function report(name, withStore) {
  const [own, others] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    await withStore(async (store) => own.push(await measure(store, BIN)));
    if (BASELINE) await withStore(async (store) => others.push(await measure(store, BASELINE)));
  }
  console.log(`${name}, ${COUNT} subscriptions over UDP, the median of ${ROUNDS}:`);
  for (const [key, [words, digits]] of Object.entries(ROWS)) {
    const [figure, other] = [own, others].map((runs) => median(runs.map((figures) => figures[key])));
    const beside = other ? ` (baseline ${other.toFixed(digits)}, ratio ${(figure / other).toFixed(2)})` : '';
    console.log(`  ${figure.toFixed(digits)} ${words}${beside}`);
  }
}

await report('SQLite', (work) => work(scratchPath('xdms.db')));
if (POSTGRES) await report('PostgreSQL', withSchema);
