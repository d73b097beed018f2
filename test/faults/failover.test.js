import { expect, it, onTestFinished } from 'vitest';
import { clientOf } from '../support/client.js';
import { needs } from '../support/needs.js';
import { startCluster, startStandby } from '../support/postgres-cluster.js';
import { sql } from '../support/postgres.js';
import { haproxy } from '../support/proxies.js';
import { ENOUGH_TIME, expectSound, KILLS, runWithKills } from './rounds.js';

const KILLS_PER_FAILOVER = 5;
const portOf = ({ url }) => new URL(url).port;

/** A primary with a synchronous standby, under one address. */
async function replicatedDatabase() {
  needs('initdb');
  let primary = await startCluster();
  let standby;
  onTestFinished(() => Promise.all([primary.remove(), standby?.remove()]));
  const addStandby = async () => {
    standby = await startStandby(primary);
    const states = () => sql(primary.url, 'SELECT sync_state FROM pg_stat_replication');
    await expect.poll(states, { timeout: 60_000 }).toEqual([{ sync_state: 'sync' }]);
  };
  // A standby inherits this, and so acknowledges nothing after its promotion until it has a standby of its own.
  await sql(primary.url, "ALTER SYSTEM SET synchronous_standby_names = '*'");
  await sql(primary.url, 'SELECT pg_reload_conf()');
  await addStandby();
  const address = await haproxy(['mode tcp', `server primary 127.0.0.1:${primary.port}`]);

  return {
    url: Object.assign(new URL(primary.url), { port: address.port }).href,
    async failOver() {
      await primary.remove();
      [primary, standby] = [standby, undefined];
      // Before the promotion, so that the nodes meet a standby first.
      await address.move('primary', primary.port);
      await primary.promote();
      await addStandby();
    },
  };
}

async function balancerBefore(nodes) {
  const names = new Map(nodes.map((xdms, index) => [xdms, `node${index}`]));
  const { port, move } = await haproxy([
    'mode http',
    'option httpchk GET /readyz',
    'option redispatch',
    ...nodes.map((xdms) => `server ${names.get(xdms)} 127.0.0.1:${portOf(xdms)} check inter 200ms fall 1 rise 1`),
  ]);
  const url = `http://127.0.0.1:${port}`;
  return {
    client: clientOf({ url, xcapRoot: `${url}/xcap-root` }),
    async replace(dead, started) {
      names.set(started, names.get(dead));
      await move(names.get(dead), portOf(started));
      // The other node is the next to be killed.
      await expect
        .poll(async () => (await started.raw('GET', '/metrics')).text, { timeout: 60_000 })
        .toContain('area="xcap"');
    },
  };
}

it('two nodes behind haproxy lose nothing in failovers to a synchronous standby', ENOUGH_TIME, async () => {
  const database = await replicatedDatabase();
  let failovers = 0;
  const meanwhile = async (round, workload) => {
    if (round % KILLS_PER_FAILOVER !== 0) return;
    await workload.progress(20);
    await database.failOver();
    failovers++;
    // The node that is left has to find the new primary by itself.
    await workload.progress(20);
  };
  // The nodes have to override this setting, or they would not wait for the standby.
  const store = `${database.url}?options=-csynchronous_commit%3Doff`;
  const history = await runWithKills({ store, nodeCount: 2, kills: KILLS, meanwhile, inFront: balancerBefore });
  expectSound(`PostgreSQL behind haproxy: ${KILLS} kills, ${failovers} failovers`, history);
});
