// npm run bench [-- NAME...]. Each benchmark is bounded, stays on loopback, and runs in a process of its own.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';

const PACKAGES = 'wrk kamailio kamailio-xml-modules kamailio-presence-modules kamailio-sqlite-modules';
const here = fileURLToPath(new URL('.', import.meta.url));
const known = readdirSync(here).flatMap((file) => /^(?!run\.)(\w+)\.js$/.exec(file)?.[1] ?? []);
const names = process.argv.length > 2 ? process.argv.slice(2) : known;

function refuse(message) {
  console.error(message);
  process.exit(2);
}

if (names.some((name) => !known.includes(name))) refuse(`The benchmarks are: ${known.join(', ')}.`);
if (spawnSync('wrk').error || (names.includes('peer') && !existsSync('/usr/share/kamailio/db_sqlite'))) {
  refuse(`The benchmarks need Debian's packages: apt-get install ${PACKAGES}`);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of names) {
  console.log(`\n# ${name}`);
  const { status } = spawnSync(process.execPath, [`${here}${name}.js`], { stdio: 'inherit', timeout: 40 * 60_000 });
  if (status !== 0) process.exitCode = 1;
}
