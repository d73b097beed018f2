import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import * as library from '../src/index.js';
import { FIXTURES } from './support/profiles.js';
import { scratchPath } from './support/scratch.js';

it('exports the server and the offline functions, and nothing else', () => {
  const names = [
    'describeManagementObject',
    'explain',
    'exportManagementObject',
    'importManagementObject',
    'startServer',
    'validate',
  ];
  expect(Object.keys(library).sort()).toEqual(names);
});

it('runs several servers in one process, apart and quietly, and lets the process end after close()', async () => {
  const script = `
    import { startServer } from 'mc-xdms';
    const settings = { port: 0, sipPort: 0, rig: true, seed: ${JSON.stringify(FIXTURES)} };
    const servers = [
      await startServer({ ...settings, store: ':memory:' }),
      await startServer({ ...settings, store: ${JSON.stringify(scratchPath('xdms.db'))} }),
    ];
    const path = '/org.3gpp.mcptt.service-config/global/service-config.xml';
    await fetch(servers[0].xcapRoot + path, { method: 'DELETE' });
    await fetch(servers[1].url + '/api/v1/changes');
    for (const { xcapRoot } of servers) console.log((await fetch(xcapRoot + path)).status);
    await startServer({ store: ':memory:', port: Number(new URL(servers[0].url).port) }).catch(({ name }) => console.log(name));
    for (const server of [...servers, ...servers]) await server.close();
  `;
  const result = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', script], {
    timeout: 25_000,
  });
  expect(result).toEqual({ stdout: '404\n200\nSettingsError\n', stderr: '' });
});
