import { TestRunner } from 'vitest';
import { cureFor, findProgram } from './programs.js';

function forbidUnderCi(cure) {
  if (process.env.CI) throw new Error(`No test may be skipped under CI: ${cure}.`);
}

/** Skips the current test, and has the end of the run say what would let it run. Under CI it fails instead. */
export function skipUntil(cure) {
  forbidUnderCi(cure);
  const test = TestRunner.getCurrentTest();
  if (!test) throw new Error(`To run this, ${cure}. Outside a test, skip with describe(name, needing(program), …).`);
  test.meta.cure = cure;
  test.context.skip(cure);
}

/** In a test: gives the path of an outside program, or skips the test. */
export const needs = (program) => findProgram(program) ?? skipUntil(cureFor(program));

/** The same as options of a `describe`, whose `beforeAll` would fail without the programs. */
export function needing(...programs) {
  const missing = programs.filter((program) => !findProgram(program));
  return missing.length > 0 ? skippedUntil(missing.map(cureFor).join(' and ')) : {};
}

export function skippedUntil(cure) {
  forbidUnderCi(cure);
  return { skip: true, meta: { cure } };
}
