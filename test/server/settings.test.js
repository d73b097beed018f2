import { expect, it } from 'vitest';
import { certificate } from '../support/certificates.js';
import { scratchFile } from '../support/scratch.js';
import { serve, TEST_USAGE } from '../support/server.js';

const issuer = 'https://idms.example.org';

it.each([
  [{ auht: {} }, /^auht: there is no such setting/],
  [{ limits: { dept: 3 } }, /^limits\.dept: there is no such setting/],
  [{ port: 70_000 }, /^port: /],
  [{ root: 'xcap' }, /^root: give a path/],
  [{ root: '/api/v1' }, /^root: .*own routes/],
  [{ host: '0.0.0.0' }, /^host: .*--insecure-open/],
  [{ editions: { mcvideo: ['rel16'] } }, /^editions\.mcvideo\[0\]: .*rel14/],
  [{ compat: ['anything'] }, /^compat\[0\]: .*profile-aliases/],
  [{ ignoreFindings: ['nothing'] }, /^ignoreFindings\[0\]: no finding/],
  [{ usages: [TEST_USAGE, TEST_USAGE] }, /^usages: .*already/],
  [{ usages: [{ ...TEST_USAGE, schema: scratchFile('bad.xsd', '<a/>') }] }, /^usages\[0\]\.schema: .*bad\.xsd/],
  [{ auth: {} }, /^auth: no one could sign in/],
  [{ auth: { adminToken: 'short' } }, /^auth\.adminToken: give 16 characters/],
  [{ auth: { trustedProxies: ['10.0.0.0/33'] } }, /^auth\.trustedProxies\[0\]: /],
  [{ auth: { issuers: [{ issuer: 'idms' }] } }, /^auth\.issuers\[0\]: give jwksFile/],
  [
    { auth: { issuers: [{ issuer, jwksFile: scratchFile('keys.json', '[]') }] } },
    /^auth\.issuers\[0\]\.jwksFile: .*Key Set/,
  ],
  [
    { auth: { digest: { realm: 'r', usersFile: scratchFile('users', '\ncarol:r:secret') } } },
    /^auth\.digest\.usersFile: .*:2: /,
  ],
  [{ tls: { certFile: 'absent.pem', keyFile: 'absent.pem' } }, /^tls\.certFile: absent\.pem/],
  [{ seed: 'absent' }, /^seed: [^]*absent/],
])('%j stops the start, and is named', async (settings, message) => {
  await expect(serve(settings)).rejects.toThrow(
    expect.objectContaining({ name: 'SettingsError', message: expect.stringMatching(message) }),
  );
});

it('names a certificate that does not go with the key', async () => {
  const tls = { certFile: certificate().certFile, keyFile: certificate().keyFile };
  await expect(serve({ tls })).rejects.toMatchObject({
    name: 'SettingsError',
    message: expect.stringMatching(/^tls: .*its own key/),
  });
});

it('names a port that is taken', async () => {
  const port = Number(new URL((await serve()).url).port);
  await expect(serve({ port })).rejects.toThrow(/^port: .*--port/);
});
