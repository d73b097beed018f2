// Provisions a spreadsheet of responders by the command and by the API, while a client reads a profile.
import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { writeSheet } from '../dist/fleet/sheets/write.js';
import { expecting, milliseconds, pathOf, quantile, seeded } from './support/load.js';
import { BIN, scratchFile, scratchPath, startXdms } from './support/processes.js';

const ROWS = Number(process.env.ROWS ?? 10_000);
if (!Number.isInteger(ROWS) || ROWS < 1 || ROWS > 100_000) throw new Error('ROWS is a number from 1 to 100000');
const TEMPLATE = fileURLToPath(new URL('../examples/mcptt-template.xml', import.meta.url));

function sheetOf(rows) {
  const row = (_, n) =>
    `sip:responder${n}@example.org,Responder ${n},00${n},Northside,yes,no,${n.toString(16).padStart(12, '0')},command|station${n % 90},Command|Station`;
  const header = 'User,Name,Call sign,Organisation,Enabled,Officer,ProSe ID,Groups,Group names';
  return [header, ...Array.from({ length: rows }, row)].join('\r\n');
}

/** Runs `work`, whose output has to hold `expected`, with a GET every few milliseconds meanwhile. */
async function measure(xdms, label, work, expected) {
  const latencies = [];
  let output;
  const read = async () => {
    for (; output === undefined; await sleep(5))
      latencies.push(await milliseconds(async () => expecting(await xdms.get(pathOf(xdms, 1)), 200)));
  };
  const [time] = await Promise.all([milliseconds(async () => (output = await work())), read()]);
  if (!output.includes(expected)) throw new Error(`expected "${expected}", got: ${output.slice(0, 1000)}`);
  const at = (share) => `${quantile(latencies, share).toFixed(0)} ms`;
  console.log(
    `${label}: ${(time / 1000).toFixed(1)} s; GETs meanwhile p99 ${at(0.99)}, slowest ${at(1)}; server's peak so far ${xdms.peakMemory()} MB`,
  );
}

function command(xdms, label, args, expected) {
  const run = async () => (await promisify(execFile)(process.execPath, [BIN, ...args, '--url', xdms.url])).stdout;
  return measure(xdms, label, run, expected);
}

// On a server of its own, so that the peak is this upload's.
async function uploaded(format, content) {
  const xdms = await seeded(await startXdms(), 1);
  const form = new FormData();
  form.append('file', new Blob([content]), `responders.${format}`);
  form.append('template', new Blob([readFileSync(TEMPLATE)]), 'template.xml');
  const encoded = new Response(form);
  const [headers, body] = [Object.fromEntries(encoded.headers), Buffer.from(await encoded.arrayBuffer())];
  const send = async () => expecting(await xdms.raw('POST', '/api/v1/uploads', headers, body), 200).text;
  await measure(xdms, `upload ${ROWS} rows as .${format}`, send, `"created":${ROWS},`);
  return xdms;
}

const sheet = sheetOf(ROWS);
const workbook = await writeSheet(
  'xlsx',
  sheet.split('\r\n').map((line) => line.split(',')),
);
await (await uploaded('csv', sheet)).stop();
const filled = await uploaded('xlsx', workbook);
await command(filled, 'roster as .xlsx', ['roster', scratchPath('roster.xlsx')], `Wrote ${ROWS + 1} profiles`);
await filled.stop();

const xdms = await seeded(await startXdms(), 1);
const provision = ['provision', '--template', TEMPLATE, scratchFile('responders.csv', sheet)];
await command(xdms, `provision ${ROWS} rows`, provision, `${ROWS} created`);
await command(xdms, 'the same again', provision, `${ROWS} unchanged`);
await command(xdms, 'export', ['export', scratchPath('export')], 'Exported');
await command(xdms, 'backup', ['backup', scratchPath('backup.db')], 'Backed up');
await xdms.stop();
