import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { EDITIONS } from '../../../../src/mc/profile/editions/editions.js';
import { vocabularyOf } from '../../../../src/mc/profile/editions/vocabulary.js';
import { PERMISSIONS } from '../../../../src/mc/profile/permissions/catalogue.js';

const SOURCE = new URL('../../../../src/', import.meta.url);
const OWN_FILE = /^mc\/profile\/editions\/mc[a-z]+-rel[\w-]+\.ts$/;

it('has no code that names an edition or compares its name, but for its own file', () => {
  const named = new RegExp(
    `['"\`/](?:${EDITIONS.map(({ name }) => name).join('|')})['"\`/]|edition\\.name [!=]== ['"]`,
  );
  const files = readdirSync(SOURCE, { recursive: true }).filter((file) => /\.tsx?$/.test(file));
  const naming = files.filter((file) => named.test(readFileSync(new URL(file, SOURCE), 'utf8')));
  expect(naming.filter((file) => !OWN_FILE.test(file))).toEqual([]);
  expect(naming).toHaveLength(EDITIONS.length);
});

it.each(EDITIONS.map((edition) => [edition.service, edition.name, edition]))(
  '%s %s names only elements that exist, and defaults that it can have',
  (service, _, edition) => {
    const { own, extensions, fixed } = vocabularyOf(edition);
    const paths = [...edition.marks, ...edition.hints, ...Object.entries(edition.places).flat(2)];
    const names = paths.flatMap((path) => path.split('/')).filter((step) => !/^cp:|\(\)$/.test(step));
    expect(names.filter((name) => !extensions.has(name) && !fixed.has(name))).toEqual([]);
    expect(
      edition.defaults.filter((name) => !own.has(name) || PERMISSIONS[service].get(name).default === null),
    ).toEqual([]);
  },
);
