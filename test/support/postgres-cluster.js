import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { freePort } from './free-port.js';
import { cureFor, findProgram } from './programs.js';

const PASSWORD = 'test-password';

// PostgreSQL will not run as root, and nobody may be unable to reach root's own temporary folder.
const isRoot = process.getuid() === 0;
export const OWNER = isRoot ? { uid: 65534, gid: 65534 } : {};

/** A new folder that PostgreSQL can use. */
export function ownedFolder() {
  const folder = mkdtempSync(join(isRoot ? '/tmp' : tmpdir(), 'mc-xdms-postgres-'));
  if (isRoot) chownSync(folder, OWNER.uid, OWNER.gid);
  return folder;
}

export function ownedFile(folder, name, content) {
  const path = join(folder, name);
  writeFileSync(path, content, { mode: 0o600 });
  if (isRoot) chownSync(path, OWNER.uid, OWNER.gid);
  return path;
}

/** The programs of one installation stand together. */
function postgresProgram(name) {
  const initdb = findProgram('initdb');
  if (!initdb) throw new Error(`PostgreSQL is needed: ${cureFor('initdb')}.`);
  return join(dirname(realpathSync(initdb)), name);
}

const optionsIn = (folder) => ({ ...OWNER, cwd: folder, env: { LC_ALL: 'C' } });

const run = (folder, name, ...args) =>
  promisify(execFile)(postgresProgram(name), args, optionsIn(folder)).catch((error) => {
    if (error.code !== 'EACCES') throw error;
    throw new Error(`Under root, PostgreSQL runs as nobody, who cannot reach ${error.path}. Install it elsewhere.`);
  });

/** A real PostgreSQL on loopback. From version 15, its collation is not the order of bytes. */
export async function startCluster() {
  const folder = ownedFolder();
  ownedFile(folder, 'password', PASSWORD);
  const hasIcu = (await run(folder, 'initdb', '--help')).stdout.includes('--icu-locale');
  const collation = hasIcu ? ['--locale-provider=icu', '--icu-locale=en'] : [];
  await run(
    folder,
    'initdb',
    ...'-D data -U xdms --pwfile=password -A scram-sha-256 -E UTF8 -N'.split(' '),
    ...collation,
  );
  return serveFrom(folder);
}

/** A standby that follows `primary` until it is promoted. */
export async function startStandby(primary) {
  const folder = ownedFolder();
  await run(folder, 'pg_basebackup', '-d', primary.url, '-D', 'data', '-c', 'fast', '--no-sync', '-R');
  return serveFrom(folder);
}

async function serveFrom(folder) {
  const port = await freePort();
  let server;
  let ended;

  const cluster = {
    url: `postgres://xdms:${PASSWORD}@127.0.0.1:${port}/postgres`,
    port,
    folder,
    async start() {
      const args = ['-D', 'data', '-h', '127.0.0.1', '-p', port, '-k', ''];
      server = spawn(postgresProgram('postgres'), args, { ...optionsIn(folder), stdio: ['ignore', 'ignore', 'pipe'] });
      ended = once(server, 'close');
      let log = '';
      const ready = new Promise((resolve) =>
        server.stderr.on('data', (text) => {
          log = log.slice(-2000) + text;
          if (/ready to accept (read.only )?connections/.test(log)) resolve();
        }),
      );
      if (await Promise.race([ready, ended])) throw new Error(`PostgreSQL did not start: ${log}`);
    },
    promote: () => run(folder, 'pg_ctl', 'promote', '-w', '-D', 'data'),
    /** SIGINT is an orderly shutdown. SIGQUIT is a crash, after which the write-ahead log is replayed. */
    async stop(signal = 'SIGINT') {
      server.kill(signal);
      await ended;
    },
    async remove() {
      await cluster.stop('SIGQUIT');
      rmSync(folder, { recursive: true, force: true });
    },
  };
  await cluster.start();
  return cluster;
}
