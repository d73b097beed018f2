import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { clientOf } from './client.js';

export const BIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

function launch(args, { env, cwd } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('XDMS_'));
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env: { ...Object.fromEntries(inherited), ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  onTestFinished(() => child.kill('SIGKILL'));
  return { child, output, ended };
}

/** Runs the built command to its end; gives `{ status, stdout, stderr }`. Options: `env`, `cwd`, `input`. */
export function cli(args, options = {}) {
  const { child, ended } = launch(args, options);
  child.stdin.end(options.input);
  return ended;
}

/** `mc-xdms serve` as a process of its own on a free port, with its client, until the current test ends. */
export async function serveProcess(args, options) {
  const { child, output, ended } = launch(['serve', '--port', '0', ...args], options);
  const announced = new Promise((resolve) =>
    child.stdout.on('data', () => output.stdout.includes('Console:') && resolve()),
  );
  if (await Promise.race([announced, ended])) throw new Error(`the server did not start: ${output.stderr}`);
  const line = (name) => new RegExp(`^${name}: (.*)$`, 'm').exec(output.stdout)?.[1];
  return {
    ...clientOf({ url: line('URL'), xcapRoot: line('XCAP root') }),
    pid: child.pid,
    output,
    line,
    signal: (name) => child.kill(name),
    stop: (name = 'SIGTERM') => (child.kill(name), ended),
  };
}
