import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyDelta, deltaOf } from '../../src/store/delta.js';
import { changed, profile } from '../support/profiles.js';

const sample = Buffer.from(profile('mcptt-rel16').xml);
const bytes = fc.uint8Array({ maxLength: 80 }).map(Buffer.from);
const slice = fc.tuple(fc.nat(sample.length), fc.nat(3000)).map(([at, length]) => sample.subarray(at, at + length));
const run = fc.tuple(fc.nat(2), fc.nat(2000)).map(([byte, length]) => Buffer.alloc(length, byte));
const text = fc.array(fc.oneof(bytes, slice, run), { maxLength: 6 }).map(Buffer.concat);

describe('a delta', () => {
  it('gives the target back, whatever the two share', () => {
    const restores = (head, a, b, tail) => {
      const [base, target] = [Buffer.concat([head, a, tail]), Buffer.concat([head, b, tail])];
      return applyDelta(base, deltaOf(base, target)).equals(target);
    };
    fc.assert(fc.property(text, text, text, text, restores), { seed: 2, numRuns: 1500 });
  });

  it('is small for edits that lie far apart', () => {
    const edited = changed(
      changed(`${sample}`, '<Status>true', '<Status>false'),
      '</OffNetwork>',
      '<!--x--></OffNetwork>',
    );
    expect(deltaOf(sample, Buffer.from(edited)).length).toBeLessThan(40);
  });
});
