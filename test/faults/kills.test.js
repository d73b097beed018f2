import { cpSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, expect, it } from 'vitest';
import { usePostgres } from '../support/postgres.js';
import { scratchPath } from '../support/scratch.js';
import { check } from './checker.js';
import { ENOUGH_TIME, expectSound, KILLS, runWithKills } from './rounds.js';

const postgres = usePostgres({ own: true });

describe('under SIGKILL', ENOUGH_TIME, () => {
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
