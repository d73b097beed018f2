// Provisions a spreadsheet of responders with the example template, while a client reads a profile.
import { execFile } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expecting, milliseconds, pathOf, quantile, seeded } from './support/load.js';
import { BIN, scratchFile, scratchPath, startXdms } from './support/processes.js';

const ROWS = 10_000;
const TEMPLATE = fileURLToPath(new URL('../examples/mcptt-template.xml', import.meta.url));

function sheetOf(rows) {
  const row = (_, n) =>
    `sip:responder${n}@example.org,Responder ${n},00${n},Northside,yes,no,${n.toString(16).padStart(12, '0')},command|station${n % 90},Command|Station`;
  const header = 'User,Name,Call sign,Organisation,Enabled,Officer,ProSe ID,Groups,Group names';
  return [header, ...Array.from({ length: rows }, row)].join('\r\n');
}

const xdms = await seeded(await startXdms(), 1);

/** Runs a command whose output has to hold `expected`, with a GET every few milliseconds meanwhile. */
async function measure(label, args, expected) {
  const latencies = [];
  let stdout;
  const run = async () => ({ stdout } = await promisify(execFile)(process.execPath, [BIN, ...args, '--url', xdms.url]));
  const read = async () => {
    for (; stdout === undefined; await sleep(5))
      latencies.push(await milliseconds(async () => expecting(await xdms.get(pathOf(xdms, 1)), 200)));
  };
  const [time] = await Promise.all([milliseconds(run), read()]);
  if (!stdout.includes(expected)) throw new Error(`expected "${expected}", got: ${stdout}`);
  const at = (share) => `${quantile(latencies, share).toFixed(0)} ms`;
  console.log(`${label}: ${(time / 1000).toFixed(1)} s; GETs meanwhile p99 ${at(0.99)}, slowest ${at(1)}`);
}

const provision = ['provision', '--template', TEMPLATE, scratchFile('responders.csv', sheetOf(ROWS))];
await measure(`provision ${ROWS} rows`, provision, `${ROWS} created`);
await measure('the same again', provision, `${ROWS} unchanged`);
await measure('export', ['export', scratchPath('export')], 'Exported');
await measure('backup', ['backup', scratchPath('backup.db')], 'Backed up');
await xdms.stop();
