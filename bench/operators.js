// Provisions a spreadsheet of responders with the example template, while a client reads a profile.
// Usage, after `npm run build`: node bench/operators.js [ROWS]
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const BIN = inProject('dist/cli/main.js');
const PROFILE = 'xcap-root/org.3gpp.mcptt.user-profile/users/sip:alice@example.org/mcptt-user-profile-1.xml';
const LONGEST_COMMAND_MS = 600_000;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('XDMS_')));

function sheetOf(rows) {
  const row = (_, n) =>
    `sip:responder${n}@example.org,Responder ${n},00${n},Northside,yes,no,${n.toString(16).padStart(12, '0')},command|station${n % 90},Command|Station`;
  const header = 'User,Name,Call sign,Organisation,Enabled,Officer,ProSe ID,Groups,Group names';
  return [header, ...Array.from({ length: rows }, row)].join('\r\n');
}

async function urlOf(server) {
  for await (const line of createInterface(server.stdout)) if (line.startsWith('URL: ')) return line.slice(5);
  throw new Error('The server did not start. Run npm run build first.');
}

async function timedGet(url) {
  const start = performance.now();
  const response = await fetch(`${url}/${PROFILE}`);
  await response.arrayBuffer();
  if (!response.ok) throw new Error(`A GET was answered with ${response.status}.`);
  return performance.now() - start;
}

/** Runs a command whose output has to hold `expected`, with a GET every few milliseconds meanwhile. */
async function measure(url, args, expected) {
  const start = performance.now();
  const latencies = [];
  let end;
  const options = { env, timeout: LONGEST_COMMAND_MS };
  const command = promisify(execFile)(process.execPath, [BIN, ...args, '--url', url], options);
  const read = async () => {
    for (; !end; await sleep(5)) latencies.push(await timedGet(url));
  };
  const [{ stdout }] = await Promise.all([command.finally(() => (end = performance.now())), read()]);
  if (!stdout.includes(expected)) throw new Error(`Expected "${expected}", got: ${stdout}`);
  latencies.sort((a, b) => a - b);
  const quantile = (share) => Number(latencies[Math.ceil(latencies.length * share) - 1].toFixed(1));
  return {
    seconds: Number(((end - start) / 1000).toFixed(1)),
    GETs: latencies.length,
    'median ms': quantile(0.5),
    'p99 ms': quantile(0.99),
    'slowest ms': quantile(1),
  };
}

const rows = Number(process.argv[2] ?? 10_000);
if (!Number.isInteger(rows) || rows < 2 || rows > 100_000) throw new Error('Give from 2 to 100000 rows.');

const folder = mkdtempSync(join(tmpdir(), 'mc-xdms-bench-'));
const settings = ['--port', '0', '--store', join(folder, 'xdms.db'), '--seed', inProject('fixtures')];
const server = spawn(process.execPath, [BIN, 'serve', ...settings], { env, stdio: ['ignore', 'pipe', 'ignore'] });
const exited = once(server, 'exit');
try {
  const url = await urlOf(server);
  server.stdout.resume();
  await timedGet(url);
  const csv = join(folder, 'responders.csv');
  writeFileSync(csv, sheetOf(rows));
  const provision = ['provision', '--template', inProject('examples/mcptt-template.xml'), csv];
  console.table({
    [`provision ${rows} rows`]: await measure(url, provision, `${rows} created`),
    'the same again': await measure(url, provision, `${rows} unchanged`),
    export: await measure(url, ['export', join(folder, 'export')], 'Exported'),
    backup: await measure(url, ['backup', join(folder, 'backup.db')], 'Backed up'),
  });
} finally {
  server.kill();
  await exited;
  rmSync(folder, { recursive: true, force: true });
}
