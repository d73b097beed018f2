import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { bearer } from '../support/client.js';
import { FIXTURES, profile } from '../support/profiles.js';
import { serve } from '../support/server.js';
import { ADMIN_TOKEN } from '../support/tokens.js';

const { user, path } = profile('mcptt-rel16', 'sip:alice@example.org');

it('prints a token, and nothing else, that signs the user in', async () => {
  const xdms = await serve({ rig: true, seed: FIXTURES, auth: { adminToken: ADMIN_TOKEN } });
  const readWith = async (...flags) => {
    const { stdout } = await cli(['token', '--url', xdms.url, '--token', ADMIN_TOKEN, ...flags, user]);
    return xdms.get(path, bearer(stdout.slice(0, -1)));
  };
  expect(await readWith()).toHaveStatus(200);
  expect(await readWith('--services', 'mcvideo,mcdata')).toHaveStatus(403);
  expect(await readWith('--seconds', '-60')).toHaveStatus(401);
});

it('names --rig where the server lacks it', async () => {
  const { url } = await serve();
  expect(await cli(['token', '--url', url, user])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining('--rig'),
  });
});
