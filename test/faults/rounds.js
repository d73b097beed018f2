import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { serveProcess } from '../support/cli.js';
import { times } from '../support/stores.js';
import { check } from './checker.js';
import { startWorkload } from './workload.js';

export const KILLS = Number(process.env.XDMS_TEST_KILLS ?? 20);
export const ENOUGH_TIME = { timeout: 60_000 + KILLS * 30_000 };

/**
 * Kills the nodes in turn under load, calls `meanwhile` while each is dead, and gives what the clients recorded.
 * `inFront(nodes)` gives a balancer: the `client` that all use, and `replace(dead, started)`.
 */
export async function runWithKills({ store, nodeCount, kills, meanwhile, inFront }) {
  const start = () => serveProcess(['--store', store, '--log-level', 'silent']);
  const nodes = await Promise.all(times(nodeCount, start));
  const balancer = await inFront?.(nodes);
  const workload = startWorkload(balancer ? [balancer.client] : nodes);
  onTestFinished(workload.stop);
  const writesBefore = fc.sample(fc.noBias(fc.integer({ min: 20, max: 150 })), { seed: 4825, numRuns: kills });
  for (const [round, count] of writesBefore.entries()) {
    await workload.progress(count);
    const victim = nodes.shift();
    // A node that had ended by itself would have a status.
    expect(await victim.stop('SIGKILL')).toMatchObject({ status: null });
    await meanwhile?.(round, workload);
    nodes.push(await start());
    await balancer?.replace(victim, nodes.at(-1));
  }
  await workload.progress(50);
  await workload.stop();
  for (const xdms of nodes) expect(await xdms.stop()).toMatchObject({ status: 0 });
  return workload.readAll(await start());
}

export function expectSound(faults, history) {
  const count = (wanted) => history.writes.filter(({ outcome }) => outcome === wanted).length;
  const violations = check(history);
  const writes = ['acknowledged', 'refused', 'unknown'].map((outcome) => `${count(outcome)} ${outcome}`).join(', ');
  console.log(`${faults}; writes: ${writes}; ${history.reads.length} reads; ${violations.length} violations`);
  expect(violations).toEqual([]);
  expect(count('refused')).toBeGreaterThan(0);
  expect(count('unknown')).toBeGreaterThan(0);
}
