import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { clientOf } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';

const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
const INSTALL_MS = 20 * 60_000;

// Unoptimised, SQLite compiles in a fraction of the time.
const env = { ...process.env, CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max' };
const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env });

async function tarball() {
  const folder = dirname(scratchPath('package'));
  const { stdout } = await run(CHECKOUT, 'npm', 'pack', '--silent', '--pack-destination', folder);
  return join(folder, stdout.trim().split('\n').at(-1));
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(CHECKOUT)}`],
])('installed from %s', (_, source) => {
  const home = dirname(scratchFile('package.json', '{ "private": true, "type": "module" }'));
  const bin = join(home, 'node_modules/.bin/mc-xdms');
  const { path, xml } = profile('mcptt-rel16');

  beforeAll(async () => void (await run(home, 'npm', 'install', await source())), INSTALL_MS);

  async function expectToServe(program, ...args) {
    const child = spawn(program, args, { cwd: home, stdio: ['ignore', 'pipe', 'ignore'] });
    onTestFinished(() => child.kill());
    const [url] = /http:\S+/.exec(await once(child.stdout, 'data'));
    const xdms = clientOf({ url, xcapRoot: `${url}/xcap-root` });
    expect(await xdms.put(path, changed(xml, '<Status>true', '<Status>yes'))).toConflict('schema-validation-error');
    expect(await xdms.put(path, xml)).toHaveStatus(201);
    expect((await xdms.get(path)).text).toBe(xml);

    const page = await fetch(`${url}/console`);
    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await page.text());
    expect((await fetch(new URL(script, page.url))).headers.get('content-type')).toContain('javascript');
  }

  it('the bin serves, shows the console and validates', async () => {
    await expectToServe(bin, 'serve', '--port', '0');
    expect((await run(home, bin, 'validate', scratchFile('profile.xml', xml))).stdout).toContain('valid (rel16)');
  });

  it('the library serves, shows the console and validates', async () => {
    const script = `
      import { startServer, validate } from 'mc-xdms';
      if (!validate(${JSON.stringify(xml)}).valid || validate('<a/>').valid) process.exit(1);
      console.log((await startServer({ store: ':memory:', port: 0 })).url);`;
    writeFileSync(join(home, 'rig.js'), script);
    await expectToServe(process.execPath, 'rig.js');
  });

  it('the library has types that need no other package', { timeout: 120_000 }, async () => {
    const script = `
      import { explain, startServer } from 'mc-xdms';
      export const root: string = (await startServer({ limits: { depth: 9 } })).xcapRoot;
      export const enabled: boolean = explain('').enabled;
      // @ts-expect-error There is no such setting.
      await startServer({ auht: {} });`;
    writeFileSync(join(home, 'typed.ts'), script);
    const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--skipLibCheck'];
    expect((await run(home, join(CHECKOUT, 'node_modules/.bin/tsc'), ...flags, 'typed.ts')).stdout).toBe('');
  });
});
