import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../../src/runtime/package-file.js';
import { isCertainlyValid } from '../../src/xml/certain/valid.js';
import { isCertainlyWellFormed } from '../../src/xml/certain/well-formed.js';
import { utf8Text } from '../../src/xml/encoding.js';
import { withWellFormed } from '../../src/xml/libxml.js';
import { scan } from '../../src/xml/scanner.js';
import { mutator } from './mutants.js';

const MUTANTS = Number(process.env.XDMS_TEST_MUTANTS ?? 4000);

const filesIn = (folder) =>
  readdirSync(packageFile(folder), { recursive: true })
    .map((name) => join(packageFile(folder), name))
    .filter((file) => statSync(file).isFile() && !file.includes('stores'))
    .sort();

// Each sample, with the schemas that have its root.
const schemas = filesIn('schemas').filter((file) => !file.includes('parts'));
const samples = ['fixtures', 'test/samples']
  .flatMap(filesIn)
  .map((file) => ({ file, text: readFileSync(file, 'utf8') }))
  .filter(({ text }) => text.startsWith('<'))
  .map((sample) => {
    const target = `targetNamespace="${scan(sample.text).namespace}"`;
    return { ...sample, schemas: schemas.filter((file) => readFileSync(file, 'utf8').includes(target)) };
  });

function scanned(bytes) {
  try {
    return scan(utf8Text(bytes));
  } catch {
    return undefined;
  }
}

describe('the quick check', () => {
  it('is certain of the sample profiles', () => {
    const profiles = samples.filter(({ file }) => /fixtures.*user-profile/.test(file));
    const uncertain = profiles.filter(({ text, schemas }) => {
      const root = scan(text);
      return !isCertainlyWellFormed(root) || !schemas.some((schema) => isCertainlyValid(root, schema));
    });
    expect(profiles.length).toBeGreaterThan(6);
    expect(uncertain.map(({ file }) => file)).toEqual([]);
  });

  it(`is never certain where libxml2 refuses, over ${MUTANTS} mutants`, { timeout: 30_000 + 5 * MUTANTS }, () => {
    const mutate = mutator(
      samples.map(({ text }) => text),
      18,
    );
    const counts = { malformedOrUnusual: 0, wellFormed: 0, valid: 0 };
    for (let n = 0; n < MUTANTS; n++) {
      const sample = samples[n % samples.length];
      const bytes = Buffer.from(mutate(sample.text));
      const root = scanned(bytes);
      if (!root || !isCertainlyWellFormed(root)) {
        counts.malformedOrUnusual++;
        continue;
      }
      const certain = sample.schemas.filter((schema) => isCertainlyValid(root, schema));
      counts[certain.length > 0 ? 'valid' : 'wellFormed']++;
      let errors;
      try {
        errors = withWellFormed(bytes, (validate) => certain.flatMap((schema) => validate(schema)));
      } catch (error) {
        errors = [error];
      }
      if (errors.length > 0)
        expect.fail(`mutant ${n} of ${sample.file}, line ${errors[0].line}: ${errors[0].message}\n${bytes}`);
    }
    if (process.env.XDMS_TEST_MUTANTS) console.log(counts);
    expect(Math.min(...Object.values(counts))).toBeGreaterThan(MUTANTS / 10);
  });
});
