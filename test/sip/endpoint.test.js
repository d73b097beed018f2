import { describe, expect, it } from 'vitest';
import { scene } from './scene.js';
import { subscriber } from './subscriber.js';

describe('requests', () => {
  it('answers OPTIONS with what it can do', async () => {
    const { radio } = await scene();
    const response = await radio.request({ method: 'OPTIONS' });
    expect(response).toHaveStatus(200);
    expect(response.header('allow')).toBe('SUBSCRIBE, OPTIONS');
    expect(response.header('allow-events')).toBe('xcap-diff');
    expect(response.header('to')).toMatch(/;tag=\w+$/);
  });

  it.each([
    [{ method: 'INVITE' }, 405, ['allow', 'SUBSCRIBE, OPTIONS']],
    [{ method: 'NOTIFY' }, 405, ['allow', 'SUBSCRIBE, OPTIONS']],
    [{ Require: '100rel, foo' }, 420, ['unsupported', '100rel, foo']],
    [{ 'Content-Encoding': 'gzip' }, 415, ['accept-encoding', 'identity']],
    [{ Event: 'presence' }, 489, ['allow-events', 'xcap-diff']],
    [{ Event: undefined }, 489, ['allow-events', 'xcap-diff']],
    [{ Accept: 'application/pidf+xml' }, 406, ['warning', 'Accept']],
    [{ From: undefined }, 400, ['warning', 'From']],
    [{ CSeq: '1 INVITE' }, 400, ['warning', 'CSeq']],
    [{ Contact: undefined }, 400, ['warning', 'Contact']],
    [{ Contact: '<sip:a@127.0.0.1:0>' }, 400, ['warning', 'Contact']],
    [{ Expires: 'soon' }, 400, ['warning', 'Expires']],
    [{ 'Content-Length': 9999 }, 400, ['warning', 'Content-Length']],
    [{ To: '<sip:cms@example.org>;tag=unknown' }, 481, ['warning', 'Subscribe again']],
  ])('refuses %j with %i', async (fields, status, [name, value]) => {
    const { radio, asOwner, path, held } = await scene();
    const response = await radio.request({ ...asOwner(path), ...fields });
    expect(response).toHaveStatus(status);
    expect(response.header(name)).toContain(value);
    expect(await held()).toBe(0);
  });

  it('answers neither noise nor an ACK, and goes on', async () => {
    const { radio, asOwner, path } = await scene();
    const noise = ['\r\n\r\n', Buffer.alloc(900, 0xfe), 'SIP/2.0 200 OK\r\n\r\n', 'OPTIONS sip:a SIP/2.0\r\n\r\n'];
    for (const bytes of [...noise, radio.compose({ method: 'ACK' })]) radio.send(bytes);
    expect((await radio.request(asOwner(path))).header('cseq')).toBe('2 SUBSCRIBE');
  });

  it('answers to the port of the Via, and to the source only with rport', async () => {
    const { xdms, radio } = await scene();
    const other = await subscriber(xdms);
    radio.send(radio.compose({ method: 'OPTIONS', Via: `SIP/2.0/UDP localhost:${other.port};branch=z9hG4bK1` }));
    expect((await other.response()).header('via')).toMatch(/branch=z9hG4bK1;received=127\.0\.0\.1$/);
    const vias = `SIP/2.0/UDP ${other.address};rport;branch=z9hG4bK2, SIP/2.0/TCP first.invalid;branch=z9hG4bK3`;
    expect((await radio.request({ method: 'OPTIONS', Via: vias })).all('via')).toEqual([
      `SIP/2.0/UDP ${other.address};branch=z9hG4bK2;received=127.0.0.1;rport=${radio.port}`,
      'SIP/2.0/TCP first.invalid;branch=z9hG4bK3',
    ]);
  });
});

describe('transactions', () => {
  it('makes one subscription of a SUBSCRIBE that comes three times', async () => {
    const { radio, asOwner, path, held } = await scene();
    const request = radio.compose(asOwner(path));
    radio.send(request);
    radio.send(request);
    const first = await radio.response();
    await radio.notification();
    radio.send(request);
    expect((await radio.response()).lines).toEqual(first.lines);
    expect(await radio.news()).toEqual([]);
    expect(await held()).toBe(1);
  });

  it('repeats a NOTIFY through a provisional answer until the final one', async () => {
    const { radio, asOwner, path, rename } = await scene({ sip: { roundTripSeconds: 0.05 } });
    await radio.request(asOwner(path));
    const lost = await radio.notification('100 Trying');
    expect((await radio.retransmission()).lines).toEqual(lost.lines);
    lost.answer();
    const tag = await rename('later');
    expect((await radio.notification()).documents).toMatchObject([{ 'new-etag': tag }]);
  });

  it.each([
    ['UDP', false],
    ['TCP', false],
    ['UDP', '481 Gone'],
    ['TCP', '604 Nowhere'],
  ])('ends the subscription when a NOTIFY over %s is answered with %s', async (over, status) => {
    const { radio, asOwner, path, held } = await scene({ over, sip: { roundTripSeconds: status ? 0.5 : 0.005 } });
    await radio.request(asOwner(path));
    await radio.notification(status);
    await expect.poll(held, { timeout: 5000 }).toBe(0);
    expect(await radio.request()).toHaveStatus(481);
  });
});

describe('dialogs', () => {
  it('sends NOTIFYs to the Contact, within the dialog', async () => {
    const { xdms, radio, asOwner, path } = await scene();
    const target = await subscriber(xdms);
    const contact = `sip:other@${target.address}`;
    const response = await radio.request({ ...asOwner(path), Contact: `<${contact}>`, Event: 'xcap-diff;id=7' });
    const notify = await target.notification();
    expect(notify.start).toBe(`NOTIFY ${contact} SIP/2.0`);
    expect(['from', 'to', 'call-id', 'event', 'contact'].map(notify.header)).toEqual([
      response.header('to'),
      '<sip:radio@example.org>;tag=r1',
      radio.dialog.callId,
      'xcap-diff;id=7',
      `<sip:127.0.0.1:${xdms.sipPort}>`,
    ]);
    expect(await radio.request({ Event: 'xcap-diff;id=8' })).toHaveStatus(481);
  });

  it('reaches a subscriber behind a NAT the way that it came', async () => {
    const { xdms, radio, asOwner, path } = await scene();
    const { address: inside } = await subscriber(xdms);
    const fields = { Via: `SIP/2.0/UDP ${inside};rport;branch=z9hG4bK1`, Contact: `<sip:${inside}>` };
    expect((await radio.follow({ ...asOwner(path), ...fields })).start).toBe(`NOTIFY sip:${inside} SIP/2.0`);
  });

  it.each([';lr', ''])('follows a recorded route with "%s"', async (lr) => {
    const { xdms, radio, asOwner, path } = await scene();
    const proxy = await subscriber(xdms);
    const routes = [`<sip:${proxy.address}${lr}>`, '<sip:edge.invalid;lr>'];
    const response = await radio.request({ ...asOwner(path), 'Record-Route': routes.join(', ') });
    expect(response.all('record-route')).toEqual(routes);
    const notify = await proxy.notification();
    const target = `sip:radio@${radio.address};transport=udp`;
    expect(notify.start).toBe(`NOTIFY ${lr ? target : `sip:${proxy.address}`} SIP/2.0`);
    expect(notify.all('route')).toEqual(lr ? routes : [routes[1], `<${target}>`]);
  });

  it('refuses a refresh that is out of order', async () => {
    const { radio, asOwner, path, held } = await scene();
    await radio.follow({ ...asOwner(path), CSeq: '9 SUBSCRIBE' });
    expect(await radio.request({ Expires: 0 })).toHaveStatus(500);
    expect(await held()).toBe(1);
  });

  it('gives the advertised address in Via, Contact and the XCAP root', async () => {
    const sip = { advertisedHost: 'node2.example.org', advertisedPort: 5080 };
    const { radio, asOwner, path } = await scene({ over: 'TCP', sip, publicUrl: 'https://cms.example.org/mc' });
    const entry = `https://cms.example.org/mc/xcap-root/${path}`;
    const notify = await radio.follow(asOwner(entry));
    expect(notify.header('via')).toMatch(/^SIP\/2\.0\/TCP node2\.example\.org:5080;/);
    expect(notify.header('contact')).toBe('<sip:node2.example.org:5080;transport=tcp>');
    expect(notify.root.getAttribute('xcap-root')).toBe('https://cms.example.org/mc/xcap-root/');
    expect(notify.documents).toMatchObject([{ sel: entry }]);
  });
});
