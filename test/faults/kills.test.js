import { cpSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serveProcess } from '../support/cli.js';
import { usePostgres } from '../support/postgres.js';
import { scratchPath } from '../support/scratch.js';
import { times } from '../support/stores.js';
import { check } from './checker.js';
import { startWorkload } from './workload.js';

const KILLS = Number(process.env.XDMS_TEST_KILLS ?? 20);
const postgres = usePostgres({ own: true });

/** Kills the nodes in turn under load, calls `meanwhile` while each is dead, and gives what the clients recorded. */
async function runWithKills({ store, nodeCount, kills, meanwhile }) {
  const start = () => serveProcess(['--store', store, '--log-level', 'silent']);
  const nodes = await Promise.all(times(nodeCount, start));
  const workload = startWorkload(nodes);
  onTestFinished(workload.stop);
  const writesBefore = fc.sample(fc.noBias(fc.integer({ min: 20, max: 150 })), { seed: 4825, numRuns: kills });
  for (const [round, count] of writesBefore.entries()) {
    await workload.progress(count);
    const victim = nodes.shift();
    // A node that had ended by itself would have a status.
    expect(await victim.stop('SIGKILL')).toMatchObject({ status: null });
    await meanwhile?.(round, workload);
    nodes.push(await start());
  }
  await workload.progress(50);
  await workload.stop();
  for (const xdms of nodes) expect(await xdms.stop()).toMatchObject({ status: 0 });
  return workload.readAll(await start());
}

function expectSound(faults, history) {
  const count = (wanted) => history.writes.filter(({ outcome }) => outcome === wanted).length;
  const violations = check(history);
  const writes = ['acknowledged', 'refused', 'unknown'].map((outcome) => `${count(outcome)} ${outcome}`).join(', ');
  console.log(`${faults}; writes: ${writes}; ${history.reads.length} reads; ${violations.length} violations`);
  expect(violations).toEqual([]);
  expect(count('refused')).toBeGreaterThan(0);
  expect(count('unknown')).toBeGreaterThan(0);
}

describe('under SIGKILL', { timeout: 60_000 + KILLS * 30_000 }, () => {
  it('SQLite keeps what it acknowledged, and nothing that it refused', async () => {
    const history = await runWithKills({ store: scratchPath('xdms.db'), nodeCount: 1, kills: KILLS });
    expectSound(`SQLite: ${KILLS} kills`, history);
  });

  it('two nodes on PostgreSQL do so too, while it is restarted', async () => {
    let restarts = 0;
    const meanwhile = async (round, workload) => {
      if (round % 3 !== 0) return;
      await workload.progress(20);
      await postgres.stop(restarts++ % 2 === 0 ? 'SIGQUIT' : 'SIGINT');
      await postgres.start();
      // The node that is left has to recover by itself.
      await workload.progress(20);
    };
    // The nodes have to override this setting, or the crashes lose acknowledged writes.
    const store = await postgres.newStore('-c synchronous_commit=off');
    const history = await runWithKills({ store, nodeCount: 2, kills: KILLS, meanwhile });
    expectSound(`PostgreSQL: ${KILLS} kills, ${restarts} restarts`, history);
  });

  it('a store that falls back to an earlier state is caught', async () => {
    const [store, earlier] = [scratchPath('xdms.db'), scratchPath('earlier')];
    const meanwhile = (round) => {
      const [from, to] = round === 0 ? [dirname(store), earlier] : [earlier, dirname(store)];
      rmSync(to, { recursive: true, force: true });
      cpSync(from, to, { recursive: true });
    };
    const violations = check(await runWithKills({ store, nodeCount: 1, kills: 2, meanwhile }));
    expect(violations).toContainEqual(expect.stringMatching(/^lost: w\d+$/));
    expect(violations).toContainEqual(expect.stringMatching(/^went back in time: /));
  });
});
