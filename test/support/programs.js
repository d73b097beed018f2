import { accessSync, constants, existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** The outside programs that tests use, each with the Debian package that has it. */
const PACKAGES = {
  chromium: 'chromium',
  curl: 'curl',
  git: 'git',
  haproxy: 'haproxy',
  initdb: 'postgresql',
  kamailio: 'kamailio',
  mount: 'mount',
  nginx: 'nginx-light',
  openssl: 'openssl',
  pgbouncer: 'pgbouncer',
  prlimit: 'util-linux',
  sipp: 'sip-tester',
  xmllint: 'libxml2-utils',
};

const DEBIAN_POSTGRES = '/usr/lib/postgresql';

/** Debian keeps servers off an ordinary user's PATH. */
function folders() {
  const versions = existsSync(DEBIAN_POSTGRES) ? readdirSync(DEBIAN_POSTGRES).sort((a, b) => b - a) : [];
  const postgres = versions.map((version) => join(DEBIAN_POSTGRES, version, 'bin'));
  return [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', ...postgres];
}

function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Where the program is installed, if it is. */
export function findProgram(name) {
  if (!PACKAGES[name]) throw new Error(`Add ${name} to the table in test/support/programs.js, and to .ci/run.`);
  return folders()
    .map((folder) => join(folder, name))
    .find(isProgram);
}

/** What to do about a missing program. */
export const cureFor = (name) => `install ${name} (Debian: ${PACKAGES[name]})`;
