import { describe, expect, it } from 'vitest';
import { newUser, profile } from '../../support/profiles.js';
import { SCOPES } from '../../support/tokens.js';
import { issuer, scene } from '../scene.js';
import { multipart, resourceList, signed, subscriber, tokenPart } from '../subscriber.js';

const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const refusal = (status, text) => ({ status, text: expect.stringContaining(text) });

describe('the caller', () => {
  it('is refused without a valid token that lets them read something', async () => {
    const { radio, user, path, held } = await scene();
    const answers = [
      [resourceList(path), 'Sign in'],
      [resourceList('org.3gpp.mcptt.ue-init-config/users/device/'), 'Sign in'],
      [signed('not-a-token', path), 'not accepted'],
      [signed(issuer.tokenOf(newUser()), path), 'may not read'],
      [signed(issuer.tokenOf(user, { scope: SCOPES.mcdata }), path), 'lacks the scope'],
      [signed(issuer.tokenOf(user, { exp: inSeconds(-31) }), path), 'not accepted'],
    ];
    for (const [fields, text] of answers) expect(await radio.request(fields)).toMatchObject(refusal(403, text));
    expect([await held(), await radio.news()]).toEqual([0, []]);
  });

  it('learns nothing of documents in a collection that they may not read', async () => {
    const { radio, asOwner, put } = await scene();
    const device = 'org.3gpp.mcptt.ue-config/users/radio-7/';
    const xml = '<mcptt-UE-configuration xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"/>';
    await put(`${device}secret`, xml);
    expect((await radio.follow(asOwner(device))).documents).toEqual([]);
    await put(`${device}hidden`, xml);
    await put(`${device}radio-7`, xml);
    expect((await radio.notification()).documents).toMatchObject([{ sel: `${device}radio-7` }]);
  });

  it("may send the token in another service's info part", async () => {
    const { radio, user, path } = await scene();
    const body = multipart(resourceList(path), tokenPart(issuer.tokenOf(user), 'mcvideo'));
    expect((await radio.follow(body)).documents).toHaveLength(1);
  });

  it.each([
    ['TCP', { trustedSipPeers: ['127.0.0.0/8'] }, 200],
    ['TCP', { trustedSipPeers: ['127.0.0.2'], trustedProxies: ['127.0.0.1'] }, 403],
    ['UDP', { trustedSipPeers: ['127.0.0.1'] }, 403],
    ['UDP', { trustedSipPeers: ['127.0.0.1'], trustSipPeersOverUdp: true }, 200],
  ])('asserted over %s with %j gets %i', async (over, auth, status) => {
    const { radio, user, path } = await scene({ over, auth });
    const asserted = { 'P-Asserted-Identity': `<tel:+1555>, "Smith, J" <${user}>` };
    expect(await radio.request({ ...resourceList(path), ...asserted })).toHaveStatus(status);
  });
});

describe('the body', () => {
  const token = issuer.tokenOf('sip:a@example.org');
  const list = resourceList('test/global/');
  const encrypted = { ...tokenPart('x'), body: tokenPart('x').body.replace('Normal', 'Encrypted') };

  it.each([
    [multipart(tokenPart(token), list, { type: 'application/MIKEY', body: 'AQ==' }), 488, 'MIKEY'],
    [multipart(encrypted, list), 488, 'MIKEY'],
    [{ type: 'text/plain', body: 'hello' }, 415, 'resource-lists'],
    [{ ...signed(token, 'a'), type: 'multipart/mixed' }, 400, 'no boundary'],
    [{ ...signed(token, 'a'), body: '--a part\r\n\r\ncut' }, 400, 'closing boundary'],
    [multipart(tokenPart(token), { ...list, body: '<resource-lists>' }), 400, 'never closed'],
    [multipart(tokenPart(token), { ...list, body: `<!DOCTYPE a>${list.body}` }), 400, 'DOCTYPE'],
    [multipart(tokenPart(`<${token}`), list), 400, 'info part'],
    [signed(token), 400, 'at least one'],
    [signed(token, ...Array.from({ length: 65 }, (_, n) => `test/global/${n}`)), 413, 'sip.limits.entries'],
  ])('is refused (%#)', async (fields, status, text) => {
    const { radio } = await scene();
    const response = await radio.request(fields);
    expect(response).toMatchObject(refusal(status, text));
    expect(response.text).not.toContain(token.slice(0, 20));
    expect(await radio.news(50)).toEqual([]);
  });

  it('may have a byte-order mark, a declaration and prefixes', async () => {
    const { radio, user, path } = await scene();
    const body = `\uFEFF<?xml version="1.0" encoding="utf-8"?>\r\n<r:resource-lists xmlns:r="urn:ietf:params:xml:ns:resource-lists">
      <r:list name="x"><r:display-name>y</r:display-name><r:entry uri='${path}'/></r:list></r:resource-lists>\r\n`;
    expect((await radio.follow(multipart(tokenPart(issuer.tokenOf(user)), { ...list, body }))).documents).toHaveLength(
      1,
    );
  });
});

describe('the lifetime', () => {
  it.each([
    [4294967295, '300'],
    ['9'.repeat(400), '300'],
    [undefined, '300'],
    [45, '45'],
  ])('is at most the setting (%#)', async (Expires, granted) => {
    const { radio, asOwner, path } = await scene({ sip: { maxExpiresSeconds: 300 } });
    expect((await radio.request({ ...asOwner(path), Expires })).header('expires')).toBe(granted);
  });

  it('ends with the token and the clock skew, whatever identity a proxy asserts on the refresh', async () => {
    const { radio, user, path } = await scene({ over: 'TCP', auth: { trustedSipPeers: ['127.0.0.1'] } });
    await radio.follow(signed(issuer.tokenOf(user, { exp: inSeconds(-26) }), path));
    const refresh = await radio.request({ 'P-Asserted-Identity': `<${user}>` });
    expect(Number(refresh.header('expires'))).toBeLessThan(4);
    await radio.notification();
    expect(await radio.notification()).toMatchObject({ state: 'terminated;reason=timeout', body: '' });
    expect(await radio.request()).toHaveStatus(481);
  });

  it('grows with a new token', async () => {
    const { radio, user, path } = await scene();
    await radio.follow(signed(issuer.tokenOf(user, { exp: inSeconds(20) }), path));
    const notify = await radio.follow({ ...tokenPart(issuer.tokenOf(user)), Expires: 500 });
    expect(notify).toMatchObject({
      state: expect.stringMatching(/^active;expires=(500|49\d)$/),
      documents: [{ sel: path }],
    });
  });
});

describe('a refresh', () => {
  it('cannot take the subscription over, nor widen it', async () => {
    const { xdms, radio, asOwner, put, rename, path } = await scene();
    const other = profile('mcptt-rel16');
    await put(other.path, other.xml);
    await radio.follow(asOwner(path));
    const elsewhere = (await subscriber(xdms, { from: '127.0.0.2' })).inDialog({ ...radio.dialog, sequence: 1000 });
    const asOther = signed(issuer.tokenOf(other.user), other.path);
    expect(await elsewhere.request(asOther)).toMatchObject(refusal(403, 'another caller'));
    expect(await elsewhere.request()).toMatchObject(refusal(403, 'needs credentials'));
    expect(await radio.request({ Contact: `<sip:${elsewhere.address}>` })).toHaveStatus(403);
    expect(await radio.request(resourceList(other.path))).toHaveStatus(403);
    const tag = await rename('mine');
    expect((await radio.notification()).documents).toMatchObject([{ sel: path, 'new-etag': tag }]);
    expect((await radio.follow()).documents).toHaveLength(1);
    expect(await elsewhere.news(0)).toEqual([]);
  });

  it('moves the subscription to a new connection, or with the token to a new host', async () => {
    const { xdms, radio, asOwner, path } = await scene({ over: 'TCP' });
    await radio.follow(asOwner(path));
    const again = (await subscriber(xdms, { over: 'TCP' })).inDialog(radio.dialog);
    expect((await again.follow()).documents).toHaveLength(1);
    const roamed = (await subscriber(xdms, { from: '127.0.0.2' })).inDialog(radio.dialog);
    expect((await roamed.follow(asOwner(path))).documents).toHaveLength(1);
  });
});

describe('limits', () => {
  it("let a caller's newest subscription replace the one that was refreshed longest ago", async () => {
    const { radio, asOwner, path, held, endings } = await scene({ sip: { limits: { subscriptionsPerUser: 2 } } });
    const [first, second, third] = [1, 2, 3].map(() => radio.inDialog());
    for (const dialog of [first, second, first]) await dialog.follow(asOwner(path));
    expect(await third.request(asOwner(path))).toHaveStatus(200);
    const told = [await radio.notification(), await radio.notification()];
    const ended = told.filter(({ state }) => state === 'terminated;reason=rejected');
    expect(ended.map(({ header }) => header('call-id'))).toEqual([second.dialog.callId]);
    await expect.poll(held).toBe(2);
    expect([(await second.request()).status, (await first.request()).status]).toEqual([481, 200]);
    expect(await endings()).toEqual({ replaced: 1 });
  });

  it('keep a caller who answers nothing from filling the node', async () => {
    const { radio, asOwner, path, held } = await scene({ sip: { limits: { subscriptionsPerUser: 2 } } });
    for (let n = 0; n < 8; n++) expect(await radio.inDialog().request(asOwner(path))).toHaveStatus(200);
    expect(await held()).toBe(4);
  });

  it('refuse a subscription to a full node, until one ends', async () => {
    const { radio, asOwner, path, held } = await scene({ sip: { limits: { subscriptions: 1 } } });
    const stranger = () => signed(issuer.tokenOf(newUser()), 'test/global/');
    await radio.follow(asOwner(path));
    expect(await radio.inDialog().request(stranger())).toMatchObject(refusal(503, 'sip.limits.subscriptions'));
    await radio.follow({ Expires: 0 });
    await expect.poll(held).toBe(0);
    expect(await radio.inDialog().request(stranger())).toHaveStatus(200);
  });
});
