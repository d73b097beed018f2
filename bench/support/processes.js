import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { clientOf } from '../../test/support/client.js';

export const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'mc-xdms-bench-'));
const children = new Set();
let count = 0;

process.on('exit', () => {
  for (const child of children) child.kill();
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
});
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

export const scratchPath = (name) => join(folder, `${++count}-${name}`);

export function scratchFile(name, content) {
  const path = scratchPath(name);
  writeFileSync(path, content);
  return path;
}

/** A process that ends, at the latest, with this one. Its standard error goes to a file. */
export function launch(program, args) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', openSync(scratchPath('log'), 'w')] });
  const exited = once(child, 'exit').then(() => children.delete(child));
  children.add(child);
  return { child, exited, stop: (signal) => (child.kill(signal), exited) };
}

/** The built server with default settings, request log included, but for `settings`. `bin` names another build. */
export async function startXdms(settings = {}, bin = BIN) {
  const config = scratchFile('settings.json', JSON.stringify({ store: scratchPath('xdms.db'), port: 0, ...settings }));
  const { child, exited, stop } = launch(process.execPath, [bin, 'serve', '--config', config]);
  const lines = String(await Promise.race([once(child.stdout, 'data'), exited]));
  const [url] = /http:\S+/.exec(lines) ?? [];
  if (!url) throw new Error('the server did not start');
  const megabytes = (field) =>
    Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))[1]) * 1.024e-3;
  return {
    ...clientOf({ url, xcapRoot: `${url}/xcap-root` }),
    sipPort: Number(/^SIP: .*:(\d+)$/m.exec(lines)?.[1]),
    auid: 'org.3gpp.mcptt.user-profile',
    pid: child.pid,
    memory: () => Math.round(megabytes('VmRSS')),
    peakMemory: () => Math.round(megabytes('VmHWM')),
    stop,
  };
}

/** Of all its threads, in user and system mode. */
export function cpuSecondsOf(pid) {
  const [user, system] = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ').slice(11, 13);
  return (Number(user) + Number(system)) / 100;
}

/** Of the whole machine, but for this process and `pid`. On a quiet one, that is the database. */
export function cpuSecondsBeside(pid) {
  const [user, nice, system, , , irq, softirq] = readFileSync('/proc/stat', 'utf8')
    .split(/\s+/)
    .slice(1, 8)
    .map(Number);
  return (user + nice + system + irq + softirq) / 100 - cpuSecondsOf(pid) - cpuSecondsOf(process.pid);
}
