import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { startKamailio } from '../interop/programs.js';
import { serveProcess } from '../support/cli.js';
import { freePort } from '../support/free-port.js';
import { usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { times } from '../support/stores.js';
import { KILLS } from './rounds.js';
import { checkSubscribers, wasEnded } from './subscribers-checker.js';
import { startRadio } from './subscribers.js';

// A round waits for every retransmission, so it takes far longer than one of the other runs.
const ROUNDS = Math.ceil(KILLS / 3);
const [RADIOS, LOST_PERCENT] = [24, 10];
const MODES = ['no-patching', 'xcap-patching', 'aggregate'];
const PATIENCE = { timeout: 120_000, interval: 100 };
const postgres = usePostgres();

function seeded(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat(1_000_000)), { seed, numRuns: 10_007 });
  let at = 0;
  return (bound) => numbers[at++ % numbers.length] % bound;
}

/** Changes, creates and deletes the users' profiles. A write is repeated until it is acknowledged. */
function createWriter(living, users, pick) {
  const tags = new Map();
  let count = 0;
  const write = async (user, index, isDeletion) => {
    const { path, xml } = profile('mcptt-rel16', user, index);
    const text = changed(xml, '</ProfileName>', ` ${++count}</ProfileName>`);
    for (;;) {
      const xdms = living()[pick(living().length)];
      const answer = await (isDeletion ? xdms?.delete(path) : xdms?.put(path, text))?.catch(() => undefined);
      if (isDeletion && [200, 404].includes(answer?.status)) return void tags.delete(path);
      if (answer?.status < 300) return void tags.set(path, answer.etag.slice(1, -1));
      if (answer && answer.status !== 503) throw new Error(`a write got ${answer.status}: ${answer.text}`);
      await sleep(50);
    }
  };
  const writeAny = () => write(users[pick(users.length)], 1 + pick(3), pick(3) === 0);
  const some = async (length) => {
    for (let n = 0; n < length; n++) await writeAny();
  };
  return { tags, some, count: () => count };
}

async function run(name, store, nodeCount, signals) {
  const [pick, loss] = [seeded(6665), seeded(5875)];
  const config = scratchFile('settings.json', JSON.stringify({ store, sip: { notifyIntervalSeconds: 0.2 } }));
  const start = async (sipPort) => ({
    ...(await serveProcess(['--config', config, '--sip-port', String(sipPort), '--log-level', 'silent'])),
    sipPort,
  });
  const nodes = await Promise.all(times(nodeCount, async () => start(await freePort())));
  const proxy = await startKamailio();
  const network = {
    port: proxy.sipPort,
    ports: () => nodes.map(({ sipPort }) => sipPort),
    drops: () => loss(100) < LOST_PERCENT,
    pick,
  };
  const samples = times(RADIOS, () => profile('mcptt-rel16'));
  const writer = createWriter(
    () => nodes,
    samples.map(({ user }) => user),
    pick,
  );
  await writer.some(RADIOS);
  const radios = await Promise.all(samples.map(({ collection }, n) => startRadio(network, collection, MODES[n % 3])));
  // Only these refresh, so that no full state hides what the others have missed.
  const roaming = radios.slice(0, RADIOS / 3);
  const violations = () => checkSubscribers(radios, writer.tags);

  for (let round = 0; round < ROUNDS; round++) {
    const signal = signals[round % signals.length];
    const busy = Promise.all([writer.some(40), ...roaming.map((radio) => sleep(pick(2000)).then(radio.handOver))]);
    busy.catch(() => undefined);
    await sleep(100 + pick(500));
    const victim = nodes.shift();
    const stopped = signal === 'SIGSTOP' ? victim.signal(signal) : victim.stop(signal);
    if (round % 3 === 1) await proxy.stop().then(proxy.start);
    await stopped;
    if (nodeCount === 1) nodes.push(await start(victim.sipPort));
    if (signal === 'SIGSTOP') {
      await sleep(6000);
      victim.signal('SIGCONT');
      nodes.push(victim);
    }
    await busy;
    await writer.some(10);
    await expect.poll(violations, PATIENCE).toEqual([]);
    if (nodes.length < nodeCount) nodes.push(await start(victim.sipPort));
  }

  const total = (read) => radios.reduce((sum, radio) => sum + read(radio), 0);
  const [notifies, dropped] = [total((radio) => radio.notifies.length), total((radio) => radio.dropped)];
  const ended = radios.filter(wasEnded).length;
  console.log(
    `${name}: ${RADIOS} subscribers, ${ROUNDS} node failures, ${total((radio) => radio.handovers)} handovers, ` +
      `${dropped} datagrams lost; ${writer.count()} writes, ${notifies} NOTIFYs; ${ended} ended, ${violations().length} violations`,
  );
  expect([ended, dropped > 0, writer.tags.size > 0]).toEqual([0, true, true]);
}

describe('subscribers behind Kamailio end up with the last tags', { timeout: 120_000 + ROUNDS * 150_000 }, () => {
  it('on SQLite', () => run('SQLite', scratchPath('xdms.db'), 1, ['SIGKILL', 'SIGKILL', 'SIGTERM']));

  it('on PostgreSQL', async () =>
    run('PostgreSQL', await postgres.newStore(), 2, ['SIGKILL', 'SIGKILL', 'SIGSTOP', 'SIGKILL', 'SIGTERM']));
});
