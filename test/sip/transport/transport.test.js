import { once } from 'node:events';
import { copyFileSync } from 'node:fs';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { certificate } from '../../support/certificates.js';
import { skippedUntil } from '../../support/needs.js';
import { serve } from '../../support/server.js';
import { scene } from '../scene.js';
import { resourceList, subscriber } from '../subscriber.js';

const hasIpv6 = Object.values(networkInterfaces()).some((list) => list.some(({ address }) => address === '::1'));
const withIpv6 = hasIpv6 ? {} : skippedUntil('give the loopback interface the IPv6 address ::1');

describe.each(['127.0.0.1', '::1', '::'])('a server on %s', withIpv6, (host) => {
  it.each([
    ['UDP', '127.0.0.1', '127.0.0.1'],
    ['TCP', '127.0.0.1', '127.0.0.1'],
    ['UDP', '::1', '[::1]'],
    ['TCP', '::1', '[::1]'],
  ])('notifies over %s at %s, and names that address', async (over, peer, spelled) => {
    const { xdms, asOwner, path, tag } = await scene({ host });
    const radio = await subscriber(xdms, { over, host: peer });
    const notify = await radio.follow({ ...asOwner(path), Via: `SIP/2.0/${over} ${radio.address};branch=z9hG4bK1` });
    expect(notify.documents).toEqual([{ sel: path, 'new-etag': tag }]);
    expect(notify.header('contact')).toContain(`<sip:${spelled}:${xdms.sipPort}`);
  });
});

it('names a port that is taken', async () => {
  const { sipPort } = await serve({ sipPort: 0 });
  await expect(serve({ sipPort })).rejects.toThrow(/^sipPort: cannot listen for SIP on 127\.0\.0\.1:\d+ .*--sip-port/);
});

describe('a large NOTIFY to a UDP subscriber', () => {
  it.each([
    [true, 'TCP'],
    [false, 'UDP'],
  ])('with a TCP listener %s goes over %s', async (listens, over) => {
    const { xdms, asOwner, path } = await scene();
    const radio = await subscriber(xdms, { listens });
    const notify = await radio.follow(asOwner(`${path}/~~/*`));
    expect(notify.size).toBeGreaterThan(1300);
    expect([notify.over, notify.header('via').split(' ')[0]]).toEqual([over, `SIP/2.0/${over}`]);
    expect((await radio.follow(asOwner(path))).over).toBe('UDP');
  });

  it('leaves out content that no datagram holds', async () => {
    const { radio, asOwner, put, user } = await scene();
    const path = `test/users/${user}/large`;
    await put(path, `<a xmlns="urn:test"><b>${'x'.repeat(70_000)}</b><c>small</c></a>`);
    const { children } = await radio.follow(asOwner(`${path}/~~/a/b`, `${path}/~~/a/c`));
    expect(children.map(({ textContent }) => textContent)).toEqual(['', 'small']);
  });

  it('spreads a state that no datagram holds', async () => {
    const { radio, asOwner, put, user } = await scene();
    const collection = `test/users/${user}/`;
    await Promise.all(
      Array.from({ length: 90 }, (_, n) => put(collection + 'x'.repeat(700) + n, '<a xmlns="urn:test"/>')),
    );
    const [first, second] = [await radio.follow(asOwner(collection)), await radio.notification()];
    expect(new Set([...first.documents, ...second.documents].map(({ sel }) => sel)).size).toBe(90);
  });
});

describe('TCP', () => {
  it('takes messages in pieces and back to back, and answers a ping', async () => {
    const { radio } = await scene({ over: 'TCP' });
    radio.send('\r\n\r\n');
    expect(String(await once(radio.socket, 'data'))).toBe('\r\n');
    const text = radio.compose({ method: 'OPTIONS', body: 'abc' }) + radio.compose({ method: 'OPTIONS' });
    radio.send(text.slice(0, 50));
    await sleep(20);
    radio.socket.end(text.slice(50));
    expect((await radio.response()).header('cseq')).toBe('1 OPTIONS');
    expect((await radio.response()).header('cseq')).toBe('2 OPTIONS');
  });

  it.each([
    [{ 'Content-Length': 10 ** 12 }, 513],
    [{ body: 'x'.repeat(300_000) }, 513],
    [{ Subject: 'x'.repeat(300_000) }, 513],
    [{ 'Content-Length': 'many' }, 400],
    [{ 'Content-Length': undefined }, 400],
  ])('answers a message that it cannot frame (%#), and closes that connection alone', async (fields, status) => {
    const { xdms, radio } = await scene({ over: 'TCP' });
    const [other, closed] = [await subscriber(xdms, { over: 'TCP' }), once(radio.socket, 'end')];
    expect(await radio.request(fields)).toHaveStatus(status);
    await closed;
    expect(await other.request({ method: 'OPTIONS' })).toHaveStatus(200);
  });

  it('closes a silent connection and a truncated one, but not that of a subscription', async () => {
    const { xdms, asOwner, path, rename } = await scene({ sip: { limits: { idleSeconds: 0.5 } } });
    const radio = await subscriber(xdms, { over: 'TCP' });
    await radio.follow(asOwner(path));
    const [silent, truncated] = [await subscriber(xdms, { over: 'TCP' }), await subscriber(xdms, { over: 'TCP' })];
    truncated.send(truncated.compose({ 'Content-Length': 10 }));
    await Promise.all([silent, truncated].map(({ socket }) => once(socket, 'close')));
    const tag = await rename('still there');
    expect((await radio.notification()).documents).toMatchObject([{ 'new-etag': tag }]);
  });

  it('drops connections past the limit', async () => {
    const { xdms, radio } = await scene({ over: 'TCP', sip: { limits: { connections: 1 } } });
    await once((await subscriber(xdms, { over: 'TCP' })).socket, 'close');
    expect(await radio.request({ method: 'OPTIONS' })).toHaveStatus(200);
  });

  it('connects to the Contact once the first connection is gone', async () => {
    const { xdms, asOwner, path, rename } = await scene();
    const radio = await subscriber(xdms, { over: 'TCP', listens: true });
    await radio.follow(asOwner(path));
    await once(radio.socket.end(), 'close');
    const tag = await rename('called back');
    expect((await radio.notification()).documents).toMatchObject([{ 'new-etag': tag }]);
  });
});

describe('TLS', () => {
  const list = resourceList('org.3gpp.mcptt.service-config/global/');

  it('serves subscriptions, and takes a new certificate on reload', async () => {
    const [{ certFile, keyFile, cert }, next] = [certificate(), certificate('renewed')];
    const xdms = await serve({ sipPort: 0, tls: { certFile, keyFile } });
    const radio = await subscriber(xdms, { over: 'TLS', secure: { ca: cert } });
    const notify = await radio.follow({ ...list, uri: 'sips:cms@example.org' });
    expect(notify.header('contact')).toBe(`<sips:127.0.0.1:${xdms.sipTlsPort}>`);
    expect(notify.root.getAttribute('xcap-root')).toBe(`${xdms.xcapRoot}/`);

    copyFileSync(next.certFile, certFile);
    copyFileSync(next.keyFile, keyFile);
    await xdms.reload();
    const later = await subscriber(xdms, { over: 'TLS', secure: { ca: next.cert } });
    expect(later.socket.getPeerCertificate().subject.CN).toBe('renewed');
  });

  it.each([true, false])('calls back under TLS only a peer that it trusts (%s)', async (isTrusted) => {
    const { certFile, keyFile, cert, key } = certificate();
    const xdms = await serve({ sip: { tlsPort: 0 }, tls: { certFile, keyFile, clientCaFile: certFile } });
    const secure = { ca: cert, cert, key };
    const radio = await subscriber(xdms, { over: 'TLS', secure, listens: true });
    if (!isTrusted) radio.listener.setSecureContext(certificate('stranger'));
    await radio.follow({ ...list, Contact: `<sip:${radio.address}>` });
    await once(radio.socket.end(), 'close');
    const closed = xdms.close();
    if (isTrusted) expect(await radio.notification()).toMatchObject({ over: 'TLS' });
    await closed;
    expect(await radio.news()).toEqual([]);
  });

  it('needs a certificate', async () => {
    await expect(serve({ sip: { tlsPort: 0 } })).rejects.toThrow(/^sip\.tlsPort: .*tls\.certFile/);
  });
});
