// Five cases beside Kamailio, on SQLite and on PostgreSQL.
import { startCluster } from '../test/support/postgres-cluster.js';
import { startKamailio } from './support/kamailio.js';
import { CASES, compare, seeded } from './support/load.js';
import { startXdms } from './support/processes.js';

const postgres = await startCluster();
const servers = [];
try {
  for (const start of [startKamailio, startXdms, () => startXdms({ store: postgres.url })]) {
    servers.push(await seeded(await start(), 1000));
  }
  for (const name of CASES) {
    const results = await compare(servers, name);
    ['Kamailio', 'SQLite', 'PostgreSQL'].forEach((label, index) => {
      const { rate, ratio, p50, p99 } = results[index];
      console.log(
        `${name}, ${label}: ${rate}/s, ${ratio.toFixed(2)}x, p50 ${p50.toFixed(1)} ms, p99 ${p99.toFixed(1)} ms`,
      );
    });
  }
} finally {
  await Promise.all(servers.map((server) => server.stop()));
  await postgres.remove();
}
