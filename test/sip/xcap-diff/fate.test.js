import { once } from 'node:events';
import { describe, expect, it } from 'vitest';
import { backOff, fateOf } from '../../../src/sip/xcap-diff/fate.js';
import { scene } from '../scene.js';
import { subscriber } from '../subscriber.js';

const QUICK = { roundTripSeconds: 0.1 };

it('takes only the answers that RFC 6665 §4.2.2 lists for the end', () => {
  const statuses = Array.from({ length: 500 }, (_, n) => 200 + n);
  expect(statuses.filter((status) => fateOf({ status }) === 'refused')).toEqual([
    404, 405, 410, 416, 480, 481, 482, 483, 484, 485, 489, 501, 604,
  ]);
});

it('waits twice as long after each failure, up to 30 s or what Retry-After asks for', () => {
  for (const [failures, most] of [1, 2, 3, 7, 2000].map((n, at) => [n, [500, 1000, 2000, 30_000, 30_000][at]])) {
    expect(backOff(failures, 0.5)).toBeLessThanOrEqual(most);
    expect(backOff(failures, 0.5)).toBeGreaterThanOrEqual(most * 0.75);
  }
  expect(backOff(1, 0.5, { status: 503, headers: [['retry-after', '120 (busy);duration=60']] })).toBe(120_000);
});

describe('a NOTIFY that fails', () => {
  it('is sent again after Retry-After and no sooner, with what has changed since', async () => {
    const { radio, asOwner, rename, path, tag, endings } = await scene({ sip: QUICK });
    await radio.follow(asOwner(path));
    await rename('1');
    const refused = await radio.notification('503 Busy\r\nRetry-After: 1');
    const since = performance.now();
    const last = await rename('2');
    const again = await radio.notification();
    expect(performance.now() - since).toBeGreaterThan(950);
    expect(again.documents).toEqual([{ sel: path, 'previous-etag': tag, 'new-etag': last }]);
    expect([again.sequence, await endings()]).toEqual([refused.sequence + 1, {}]);
  });

  it('is followed by the full state and the removals, if it may have arrived', async () => {
    const { radio, asOwner, admin, put, user, path, tag, collection } = await scene({ sip: QUICK });
    const fleeting = `test/users/${user}/fleeting`;
    await radio.follow(asOwner(collection, `test/users/${user}/`));
    const created = await put(fleeting, '<a xmlns="urn:test"/>');
    const doubtful = await radio.notification(false);
    await admin.delete(fleeting);
    doubtful.answer('408 Request Timeout');
    expect((await radio.notification()).documents).toEqual([
      { sel: path, 'new-etag': tag },
      { sel: fleeting, 'previous-etag': created },
    ]);
  });

  it('is sent again over a new connection when its own breaks, once one can be made', async () => {
    const { xdms, asOwner, rename, path } = await scene({ sip: QUICK });
    const radio = await subscriber(xdms, { over: 'TCP', listens: true });
    await radio.follow(asOwner(path));
    const tag = await rename('1');
    await radio.notification(false);
    radio.listener.once('connection', (socket) => socket.destroy());
    await once(radio.socket.destroy(), 'close');
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'new-etag': tag }]);
  });

  it('is tried until the subscription expires, which is counted', async () => {
    const { radio, asOwner, path, held, endings } = await scene({ sip: QUICK });
    await radio.request({ ...asOwner(path), Expires: 2 });
    const states = [];
    while (!states.at(-1)?.startsWith('terminated')) states.push((await radio.notification('486 Busy')).state);
    expect([states.length > 2, states.at(-1)]).toEqual([true, 'terminated;reason=timeout']);
    await expect.poll(held).toBe(0);
    expect(await endings()).toEqual({ expired: 1 });
  });

  it('skips CSeq numbers if the subscriber keeps calling them out of order', async () => {
    const { radio, asOwner, path } = await scene({ sip: QUICK });
    await radio.request(asOwner(path));
    const sequences = [];
    for (const answer of ['500 Order', '500 Order', '200 OK'])
      sequences.push((await radio.notification(answer)).sequence);
    expect(sequences).toEqual([1, 2, 1001]);
  });
});

describe('a refresh while a NOTIFY is in flight', () => {
  it.each(['UDP', 'TCP'])('moves it to the new Contact (%s), and the old one ends nothing', async (over) => {
    const { xdms, radio, asOwner, rename, path } = await scene({ over, sip: { roundTripSeconds: 20 } });
    await radio.follow(asOwner(path));
    const tag = await rename('1');
    const lost = await radio.notification(false);
    const moved = (await subscriber(xdms, { over })).inDialog(radio.dialog);
    expect((await moved.follow()).documents).toEqual([{ sel: path, 'new-etag': tag }]);
    lost.answer('481 Not Here');
    const next = await rename('2');
    expect((await moved.notification()).documents).toEqual([{ sel: path, 'previous-etag': tag, 'new-etag': next }]);
  });

  it('from the same Contact waits for it, and outlives its timeout', async () => {
    const { radio, asOwner, path, tag } = await scene({ sip: { roundTripSeconds: 0.025 } });
    await radio.request(asOwner(path));
    await radio.notification(false);
    expect(await radio.request()).toHaveStatus(200);
    expect(await radio.news(50)).toEqual([]);
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'new-etag': tag }]);
  });
});
