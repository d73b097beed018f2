import { afterAll, expect } from 'vitest';
import { readConflict } from './conflict.js';
import { removeScratch } from './scratch.js';

afterAll(removeScratch);

expect.extend({
  toHaveStatus({ status, text }, expected) {
    return { pass: status === expected, message: () => `expected ${expected}, got ${status}: ${text?.slice(0, 600)}` };
  },
  /** A 409 whose report is valid against the schema of RFC 4825 §11.2. `phrase` is a string or a pattern. */
  toConflict(response, condition, phrase = /./) {
    const report = response.status === 409 ? readConflict(response) : {};
    const phraseFits = typeof phrase === 'string' ? report.phrase === phrase : phrase.test(report.phrase);
    return {
      pass: report.condition === condition && phraseFits,
      message: () => `expected <${condition}> with ${phrase}, got ${response.status}: ${response.text.slice(0, 900)}`,
    };
  },
});
