import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import Sqlite from 'better-sqlite3';
import { clientOf } from '../../test/support/client.js';
import { launch, scratchPath } from './processes.js';

/** Debian's Kamailio as an XCAP server, on SQLite with WAL and synchronous=FULL, as ours is. */
export async function startKamailio() {
  const state = scratchPath('kamailio');
  mkdirSync(state);
  const database = new Sqlite(`${state}/xcap.db`);
  for (const part of ['standard', 'presence']) {
    database.exec(readFileSync(`/usr/share/kamailio/db_sqlite/${part}-create.sql`, 'utf8'));
  }
  database.pragma('journal_mode = WAL');
  database.close();

  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const config = fileURLToPath(new URL('kamailio.cfg', import.meta.url));
  const definitions = [`LISTEN=tcp:127.0.0.1:${port}`, 'WORKERS=1', `DB_URL="sqlite:///${state}/xcap.db"`];
  const { stop } = launch('/usr/sbin/kamailio', [
    ...'-DD -E -m 128 -M 16 -x tlsf -X tlsf'.split(' '),
    ...['-f', config, '-Y', state, '-w', state],
    ...definitions.flatMap((definition) => ['-A', definition]),
  ]);
  await sleep(1500);
  const url = `http://127.0.0.1:${port}`;
  // Kamailio knows no MC usage, so the same documents go under one that it does know.
  return { ...clientOf({ url, xcapRoot: `${url}/xcap-root` }), auid: 'org.openmobilealliance.user-profile', stop };
}
