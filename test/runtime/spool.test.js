import { describe, expect, it } from 'vitest';
import { Spool, SpooledList } from '../../src/runtime/spool.js';

const bodies = Array.from({ length: 9 }, (_, n) => Buffer.alloc((1 << 20) + n, n));

describe('a spool', () => {
  it('gives back what it holds, in memory and on disk, until it is closed', () => {
    const spool = new Spool();
    const parked = bodies.map((body) => spool.park(body));
    expect(parked.map((one, n) => one.read().equals(bodies[n]))).toEqual(Array(9).fill(true));
    spool.close();
    for (const late of [() => parked[0].read(), () => parked[8].read(), () => spool.park(bodies[0])])
      expect(late).toThrow('closed');
  });

  it('keeps a list whose items have any text, and a body of any origin or none', () => {
    const [spool, another] = [new Spool(), new Spool()];
    const list = new SpooledList(spool);
    const given = [...bodies, spool.park(bodies[1]), another.park(bodies[2]), Buffer.alloc(0), undefined];
    for (const [n, body] of given.entries()) list.push({ text: `${n} é\0\ud800"`, body });
    another.close();
    expect([...list].map(({ text }) => text)).toEqual(given.map((_, n) => `${n} é\0\ud800"`));
    const expected = [...bodies, bodies[1], bodies[2], Buffer.alloc(0)];
    expect(expected.map((body, n) => list.at(n).body.read().equals(body))).toEqual(Array(12).fill(true));
    expect([list.at(12).body, list.at(13), list.length]).toEqual([undefined, undefined, 13]);
    spool.close();
  });
});
