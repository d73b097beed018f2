import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { BIN } from '../support/cli.js';
import { request } from '../support/client.js';
import { smallDisk } from '../support/small-disk.js';

async function serveLoggingTo(stderr) {
  const args = [BIN, 'serve', '--port', '0', '--store', ':memory:'];
  const child = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', stderr] });
  onTestFinished(() => child.kill('SIGKILL'));
  const [, url] = /URL: (.*)/.exec(await once(child.stdout, 'data'));
  return {
    child,
    /** Each request makes a line of 8 KB. */
    async log(lines) {
      for (let n = 0; n < lines; n++) expect(await request(url, 'GET', `/${'x'.repeat(8000)}`)).toHaveStatus(404);
    },
    stop: () => (child.kill('SIGTERM'), once(child, 'exit')),
  };
}

async function serveOnFullDisk() {
  const disk = smallDisk();
  const file = join(disk.folder, 'log');
  expect(() => appendFileSync(join(disk.folder, 'ballast'), Buffer.alloc(4 << 20))).toThrow('ENOSPC');
  const log = openSync(file, 'a');
  onTestFinished(() => closeSync(log));
  return { ...(await serveLoggingTo(log)), ...disk, file };
}

it('starts, answers and ends on SIGTERM while the disk of the log is full', async () => {
  const xdms = await serveOnFullDisk();
  await xdms.log(5);
  expect(await xdms.stop()).toEqual([0, null]);
});

it('writes the lines that have waited once there is room', async () => {
  const xdms = await serveOnFullDisk();
  await xdms.log(20);
  xdms.free();
  await xdms.stop();
  const lines = readFileSync(xdms.file, 'utf8').trim().split('\n');
  expect(lines.map((line) => JSON.parse(line).status)).toEqual(Array(20).fill(404));
});

it('ends on SIGTERM while nothing reads the log', async () => {
  const xdms = await serveLoggingTo('pipe');
  await xdms.log(150);
  expect(await xdms.stop()).toEqual([0, null]);
});

it('says how many lines it has lost', async () => {
  const xdms = await serveLoggingTo('pipe');
  await xdms.log(2500);
  let text = '';
  xdms.child.stderr.on('data', (chunk) => (text += chunk));
  const lost = () => /"lines":(\d+),"msg":"the log could not/.exec(text.slice(-20_000))?.[1];
  await expect.poll(lost, { timeout: 20_000 }).toBeDefined();
  expect(text.split('"status":404').length - 1 + Number(lost())).toBe(2500);
});
