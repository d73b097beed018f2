import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { keyServer } from '../../access/key-server.js';
import { serveProcess } from '../../support/cli.js';
import { bearer } from '../../support/client.js';
import { profile } from '../../support/profiles.js';
import { scratchPath } from '../../support/scratch.js';
import { serve, TEST_USAGE } from '../../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../../support/tokens.js';
import { endingsOf, heldBy, issuer, MC_SERVER, scene } from '../scene.js';
import { resourceList, signed, subscriber } from '../subscriber.js';

/** A scene on a file. `restart` stops its server, and starts one whose auth differs as given. */
async function restartable({ auth, ...settings } = {}) {
  const store = scratchPath('xdms.db');
  const first = await scene({ store, auth, ...settings });
  const restart = async (changes) => {
    await first.xdms.close();
    const usual = { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], servers: [MC_SERVER], ...auth };
    const xdms = await serve({ store, sipPort: 0, usages: [TEST_USAGE], auth: { ...usual, ...changes } });
    first.radio.turnTo(xdms);
    return { xdms, admin: xdms.with(bearer(changes?.adminToken ?? ADMIN_TOKEN)) };
  };
  return { ...first, store, restart };
}

it('goes on after kill -9 with a higher CSeq, the full state, and the removal of what it had just announced', async () => {
  const store = scratchPath('xdms.db');
  const first = await serveProcess(['--store', store, '--sip-port', '0']);
  const radio = await subscriber({ sipPort: Number(/\d+$/.exec(first.line('SIP'))) });
  const kept = profile('mcptt-rel16');
  const gone = profile('mcptt-rel16', kept.user, 2);
  await first.put(kept.path, kept.xml);
  await radio.follow(resourceList(kept.collection));
  await first.put(gone.path, gone.xml);
  const before = await radio.notification(false);
  await first.stop('SIGKILL');

  const withoutSip = await serve({ store });
  await withoutSip.delete(gone.path);
  const tag = (await withoutSip.put(`${kept.path}/~~/*/Status`, '<Status>false</Status>')).etag.slice(1, -1);
  await withoutSip.close();
  const second = await serve({ store, sipPort: 0 });
  const after = await radio.notification();
  expect(after.documents).toEqual([
    { sel: kept.path, 'new-etag': tag },
    { sel: gone.path, 'previous-etag': before.documents[0]['new-etag'] },
  ]);
  expect(after.sequence).toBeGreaterThan(before.sequence);
  expect([after.header('contact'), after.root.getAttribute('xcap-root')]).toEqual([
    `<sip:127.0.0.1:${second.sipPort}>`,
    `${second.xcapRoot}/`,
  ]);
});

it('keeps subscriptions through a restart, as their last refresh left them, and stores no token', async () => {
  const { xdms, radio, put, restart, store, user, path } = await restartable();
  const token = issuer.tokenOf(user);
  const video = profile('mcvideo-rel14', user);
  const tag = await put(video.path, video.xml);
  await radio.follow(signed(token, path));
  await radio.follow(resourceList(video.path));
  const [ended, administrator] = [await subscriber(xdms), await subscriber(xdms)];
  await ended.follow(signed(token, path));
  await ended.follow({ Expires: 0 });
  await administrator.follow(signed(ADMIN_TOKEN, path));

  const { admin } = await restart();
  expect(await radio.notification()).toMatchObject({
    state: expect.stringMatching(/^active/),
    documents: [{ sel: video.path, 'new-etag': tag }],
  });
  expect((await administrator.notification()).documents).toMatchObject([{ sel: path }]);
  expect(await radio.request({ CSeq: '2 SUBSCRIBE' })).toHaveStatus(500);
  expect((await radio.follow()).documents).toHaveLength(1);
  expect([await heldBy(admin), await ended.news(0)]).toEqual([2, []]);
  const bytes = ['', '-wal'].map((end) => readFileSync(store + end, 'latin1')).join();
  expect(bytes).toContain(radio.dialog.callId);
  for (const secret of [token.split('.')[2], ADMIN_TOKEN]) expect(bytes).not.toContain(secret);
});

it('takes a subscriber back to the tag of a backup that is restored, with a higher CSeq', async () => {
  const { xdms, radio, asOwner, admin, rename, path, tag } = await restartable();
  await radio.follow(asOwner(path));
  const store = scratchPath('backup.db');
  writeFileSync(store, (await admin.api('backup')).bytes);
  await rename('after the backup');
  const { sequence } = await radio.notification();
  await xdms.close();
  await serve({ store, sipPort: 0, auth: { issuers: [issuer.settings()] } });
  const notify = await radio.notification();
  expect([notify.documents, notify.sequence > sequence]).toEqual([[{ sel: path, 'new-etag': tag }], true]);
});

it('sends away at shutdown only a subscriber whom no successor could call', async () => {
  const { xdms, radio, asOwner, restart, path } = await restartable({ over: 'TCP' });
  const listening = await subscriber(xdms, { over: 'TCP', listens: true });
  for (const one of [radio, listening]) await one.follow(asOwner(path));
  const { admin } = await restart();
  expect((await radio.notification(false)).state).toBe('terminated;reason=probation;retry-after=5');
  expect((await listening.notification()).documents).toHaveLength(1);
  expect(await heldBy(admin)).toBe(1);
});

describe('a stored subscription is judged again', () => {
  const AUID = 'org.3gpp.mcptt.user-profile';
  const asServer = () => signed(issuer.tokenOf(MC_SERVER), profile('mcptt-rel16').path);
  const asserted = () => ({ ...resourceList(`${AUID}/`), 'P-Asserted-Identity': `<${MC_SERVER}>` });

  it.each([
    ['its key is gone', asServer, () => ({ issuers: [createIssuer().settings()] }), 'credentials'],
    ['its issuer is gone', asServer, () => ({ issuers: [] }), 'credentials'],
    [
      'an audience is asked for',
      asServer,
      () => ({ issuers: [{ ...issuer.settings(), audience: 'a' }] }),
      'credentials',
    ],
    ['its proxy is not trusted', asserted, () => ({ trustedSipPeers: [] }), 'credentials'],
    [
      'the token is another',
      () => signed(ADMIN_TOKEN, `${AUID}/`),
      () => ({ adminToken: 'x'.repeat(20) }),
      'credentials',
    ],
    ['its caller is no MC server', asServer, () => ({ servers: [] }), 'forbidden'],
  ])('and ends without content if %s', async (_, wish, changes, cause) => {
    const { radio, restart } = await restartable({
      auth: { trustedSipPeers: ['127.0.0.1'], trustSipPeersOverUdp: true },
    });
    await radio.follow(wish());
    const { admin } = await restart(changes());
    const reason = cause === 'credentials' ? 'deactivated' : 'rejected';
    expect(await radio.notification()).toMatchObject({ state: `terminated;reason=${reason}`, body: '' });
    expect(await endingsOf(admin)).toEqual({ [cause]: 1 });
  });

  it('and waits, unended, for keys that cannot be fetched', async () => {
    const idms = await keyServer(issuer);
    const { radio, asOwner, restart, path } = await restartable({ auth: { issuers: idms.issuers } });
    await radio.follow(asOwner(path));
    idms.mode = 'down';
    const { fetches } = idms;
    await restart();
    await expect.poll(() => idms.fetches, { timeout: 10_000 }).toBeGreaterThan(fetches + 1);
    expect(await radio.news()).toEqual([]);
    idms.mode = 'up';
    expect((await radio.notification()).documents).toMatchObject([{ sel: path }]);
  });
});
