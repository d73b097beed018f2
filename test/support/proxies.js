// Real proxies on free loopback ports, until the current test ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { connect } from 'node:net';
import { expect, onTestFinished, vi } from 'vitest';
import { freePort } from './free-port.js';
import { needs } from './needs.js';
import { OWNER, ownedFile, ownedFolder } from './postgres-cluster.js';

/** `configure` is given a port and a folder, and gives the program's settings file. Gives the port. */
async function run(name, argsFor, configure) {
  const program = needs(name);
  const [port, folder] = [await freePort(), ownedFolder()];
  const file = ownedFile(folder, 'settings', configure(port, folder));
  const child = spawn(program, argsFor(file), { ...OWNER, cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  const ended = once(child, 'close');
  let log = '';
  child.stderr.on('data', (text) => (log = log.slice(-2000) + text));
  onTestFinished(async () => {
    child.kill('SIGKILL');
    await ended;
    rmSync(folder, { recursive: true, force: true });
  });
  await vi.waitFor(async () => {
    const socket = connect(port, '127.0.0.1');
    await once(socket, 'connect').catch(() => Promise.reject(new Error(`${name} did not start: ${log}`)));
    socket.destroy();
  }, 20_000);
  return port;
}

/** nginx with its defaults and `directives`, before the server at `url`. Gives its URL. */
export async function nginx(url, directives = '') {
  const port = await run(
    'nginx',
    (file) => ['-e', 'stderr', '-c', file],
    (port, folder) => `
      daemon off; master_process off; pid ${folder}/pid; events {}
      http {
        access_log off;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${folder}/${use};`).join(' ')}
        server { listen 127.0.0.1:${port}; location / { proxy_pass ${url}; ${directives} } }
      }`,
  );
  return `http://127.0.0.1:${port}`;
}

/**
 * haproxy with one `listen` section of these lines. `move(server, port)` gives a server another port, as an
 * orchestrator would.
 */
export async function haproxy(lines) {
  let control;
  const port = await run(
    'haproxy',
    (file) => ['-db', '-f', file],
    (port, folder) => `
      global
        maxconn 500
        nbthread 1
        stats socket ${(control = `${folder}/control`)} level admin
      defaults
        timeout connect 2s
        timeout client 2m
        timeout server 2m
      listen proxy
        bind 127.0.0.1:${port}
        ${lines.join('\n')}\n`,
  );
  const move = async (server, to) => {
    const answer = await connect(control).end(`set server proxy/${server} addr 127.0.0.1 port ${to}\n`).toArray();
    expect(answer.join('')).toMatch(/port changed|no need to change the port/);
  };
  return { port, move };
}

/** PgBouncer before the database at `url`, with these lines of its own section. Gives the URL through it. */
export async function pgbouncer(url, lines) {
  const { hostname, port, username, password } = new URL(url);
  const own = await run(
    'pgbouncer',
    (file) => [file],
    (own) =>
      [
        '[databases]',
        `* = host=${hostname} port=${port} user=${username} password=${password}`,
        '[pgbouncer]',
        ...['listen_addr = 127.0.0.1', `listen_port = ${own}`, 'unix_socket_dir =', 'auth_type = any'],
        ...lines,
        '',
      ].join('\n'),
  );
  return Object.assign(new URL(url), { port: own }).href;
}
