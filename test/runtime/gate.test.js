import { describe, expect, it } from 'vitest';
import { Gate } from '../../src/runtime/gate.js';

describe('the gate', () => {
  it('runs 2,000 at once in their order, with turns for other work in between', async () => {
    const [gate, order] = [new Gate(), []];
    const all = Promise.all(Array.from({ length: 2000 }, (_, n) => gate.pass(async () => order.push(n))));
    await new Promise(setImmediate);
    expect(order.length).toBeLessThan(100);
    await all;
    expect(order).toEqual(Array.from({ length: 2000 }, (_, n) => n));
  });

  it('sends further ones away for different times, and takes work again afterwards', async () => {
    const gate = new Gate();
    const results = await Promise.allSettled(Array.from({ length: 10_000 }, () => gate.pass(async () => 'done')));
    const seconds = results.flatMap(({ reason }) => reason?.retrySeconds ?? []);
    expect(seconds).toHaveLength(10_000 - 2016);
    expect(new Set(seconds).size).toBeGreaterThan(3);
    expect(Math.min(...seconds)).toBe(2);
    expect(await gate.pass(async () => 'again')).toBe('again');
  });

  it('frees the place of work that fails', async () => {
    const gate = new Gate();
    await Promise.allSettled(Array.from({ length: 600 }, () => gate.pass(() => Promise.reject(new Error('no')))));
    expect(await gate.pass(async () => 'done')).toBe('done');
  });
});
