// The morning after an outage: RADIOS sign in at once, each with a new token, a SUBSCRIBE and its start-up GETs.
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { FIXTURES } from '../test/support/profiles.js';
import { asAdministrator, auth, tokenOf } from './support/issuer.js';
import { expecting, pathOf, profileOf, quantile, userId } from './support/load.js';
import { POSTGRES, withSchema } from './support/postgres.js';
import { cpuSecondsBeside, cpuSecondsOf, launch, scratchFile, scratchPath, startXdms } from './support/processes.js';
import { openFleet } from './support/sign-in.js';

const RADIOS = Math.min(100_000, Number(process.env.RADIOS ?? 50_000));
const PROFILES = { auid: 'org.3gpp.mcptt.user-profile' };
const numbers = Array.from({ length: RADIOS }, (_, n) => n);
const tokens = await Promise.all(numbers.map(tokenOf));
const deviceOf = (n) => `00000000-0000-4000-8000-${String(n).padStart(12, '0')}`;

/** What a radio fetches, and what has to stand in each answer. */
const startUpOf = (n, device = deviceOf(n)) => [
  [`org.3gpp.mcptt.ue-init-config/users/sip:${device}/${device}`, device],
  [`org.3gpp.mcptt.ue-config/users/${userId(n)}/${device}`, device],
  [pathOf(PROFILES, n), userId(n)],
  ['org.3gpp.mcptt.service-config/global/service-config.xml', 'service-configuration-info'],
];

/** With `atOnce` below the number of radios, each waits for another to finish. */
async function signIn(server, { atOnce, checked }) {
  const fleet = await openFleet(server);
  const sample = { bodies: {} };
  const one = async (n) => {
    const notify = await fleet.subscribe(n, tokens[n], [`${PROFILES.auid}/users/${userId(n)}/`, startUpOf(n)[3][0]]);
    if (checked && !notify.includes(pathOf(PROFILES, n))) throw new Error(`radio ${n} was told ${notify}`);
    sample.notifyBody ??= notify.slice(notify.indexOf('\r\nContact'));
    for (const [path, words] of startUpOf(n)) {
      const { status, body } = await fleet.get(path, tokens[n]);
      if (status !== 200 || (checked && !body.includes(words))) throw new Error(`${path} gave ${status} ${body}`);
      sample.bodies[path.split('/', 1)[0]] ??= body;
    }
  };
  const [start, cpu, beside] = [performance.now(), cpuSecondsOf(server.pid), cpuSecondsBeside(server.pid)];
  let next = 0;
  const inTurn = async () => {
    while (next < RADIOS) await one(next++);
  };
  const running = [];
  // The generator has to read its answers too.
  while (running.length < atOnce) if (running.push(inTurn()) % 16 === 0) await new Promise(setImmediate);
  await Promise.all(running);
  const seconds = (performance.now() - start) / 1000;
  fleet.close();
  const each = (total) => (total * 1e6) / RADIOS;
  const costs = { cpu: each(cpuSecondsOf(server.pid) - cpu), beside: each(cpuSecondsBeside(server.pid) - beside) };
  return { ...fleet.figures, sample, seconds, ...costs };
}

async function measure(name, store) {
  const settings = { store, auth, sipPort: 0, seed: FIXTURES, masterOwner: 'sip:provisioning@example.org' };
  const filler = await startXdms(settings);
  for (let first = 0; first < RADIOS; first += 2000) {
    const lines = numbers.slice(first, first + 2000).map((n) => ({ document: pathOf(PROFILES, n), xml: profileOf(n) }));
    expecting(await filler.with(asAdministrator).batch(lines), 200);
  }
  await filler.stop();

  const server = await startXdms(settings);
  const own = await signIn({ ...server, port: new URL(server.url).port }, { atOnce: RADIOS, checked: true });
  const megabytes = server.peakMemory();
  await server.stop('SIGKILL');

  const canned = scratchFile('canned.json', JSON.stringify({ ...own.sample, jwksFile: auth.issuers[0].jwksFile }));
  const { child, stop } = launch(process.execPath, [
    fileURLToPath(new URL('support/bare-node.js', import.meta.url)),
    canned,
  ]);
  const bare = await signIn({ ...JSON.parse(await once(child.stdout, 'data')), pid: child.pid }, { atOnce: 128 });
  await stop();

  const { sentAway, answerMs, timeouts } = own;
  const rate = ({ seconds, cpu }) =>
    `${seconds.toFixed(1)} s, ${(RADIOS / seconds).toFixed(0)}/s, ${cpu.toFixed(0)} µs of CPU each`;
  console.log(`${name}, ${RADIOS} radios: ${rate(own)}, peak ${megabytes} MB, no wrong answer, ${timeouts} time-outs
  ${sentAway.length} answers were 503, with Retry-After from ${quantile(sentAway, 1e-9)} to ${quantile(sentAway, 1)} s
  a SUBSCRIBE was answered after ${[0.5, 0.99, 1].map((share) => (quantile(answerMs, share) / 1000).toFixed(1)).join(' / ')} s (p50 / p99 / slowest)
  the rest of the machine, with any database: ${own.beside.toFixed(0)} µs of CPU each
  bare Node: ${rate(bare)}; share ${(bare.seconds / own.seconds).toFixed(2)}`);
}

await measure('SQLite', scratchPath('xdms.db'));
if (POSTGRES) await withSchema((url) => measure('PostgreSQL', url));
