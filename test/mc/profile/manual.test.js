import { expect, it } from 'vitest';
import {
  CONSEQUENCES,
  describeFinding,
  INVALID,
  NAMED_FINDINGS,
} from '../../../src/mc/profile/check/findings/catalogue.js';
import { collectionRules } from '../../../src/mc/profile/check/findings/collection.js';
import { CROSS_CHECKS, findingIds } from '../../../src/mc/profile/check/findings/findings.js';
import { structureFindings } from '../../../src/mc/profile/check/findings/structure.js';
import { EDITIONS, editionsOf } from '../../../src/mc/profile/editions/editions.js';
import { PERMISSIONS } from '../../../src/mc/profile/permissions/catalogue.js';
import { SERVICES, TITLES } from '../../../src/mc/services.js';
import { expectTablesIn, table } from '../../support/manual.js';

const code = (text) => `\`${text}\``;

const named = table(
  ['Id', 'What is wrong', 'Cure'],
  [...NAMED_FINDINGS].map(([id, { title, cure }]) => [code(id), title, cure]),
);

const consequences = table(
  ['Id', 'What it means'],
  [...CONSEQUENCES.keys()].map((path) => [code(`missing:${path}`), describeFinding(`missing:${path}`).title]),
);

/** A row for each path, with how many each edition of the service wants there. */
function structure(service) {
  const editions = editionsOf(service).toSorted((a, b) => a.name.slice(0, 5).localeCompare(b.name.slice(0, 5)));
  const ids = editions.map((edition) => new Set(structureFindings(edition).map(({ id }) => id)));
  const paths = [...new Set(ids.flatMap((set) => [...set].map((id) => id.replace(/^\w+:/, ''))))].sort();
  const wanted = (set, path) => {
    const [least, most] = [set.has(`missing:${path}`), set.has(`repeated:${path}`)];
    if (least && (most || path.includes('@'))) return '1';
    return least ? '1 or more' : most ? '0 or 1' : '';
  };
  const head = ['Path', ...editions.map(({ name, secondHand }) => name + (secondHand ? ' †' : ''))];
  const rows = paths.map((path) => [code(path), ...ids.map((set) => wanted(set, path))]);
  return `#### ${TITLES[service]}\n\n${table(head, rows)}`;
}

const defaults = table(
  ['Permission', 'Default', 'In'],
  SERVICES.flatMap((service) =>
    [...PERMISSIONS[service].values()]
      .filter((row) => row.default !== null)
      .map(({ name, default: value }) => {
        const having = EDITIONS.filter((edition) => edition.service === service && edition.defaults.includes(name));
        return [
          code(name),
          value,
          `${TITLES[service]} ${having
            .map((edition) => edition.name)
            .sort()
            .join(', ')}`,
        ];
      }),
  ),
);

function permissions() {
  const all = Object.entries(PERMISSIONS).flatMap(([service, catalogue]) =>
    [...catalogue.values()].map((row) => ({ service, ...row })),
  );
  const section = (topic) => {
    const names = new Set(all.filter((row) => row.topic === topic).map(({ name }) => name));
    const rows = [...names].map((name) => {
      const named = all.filter((row) => row.name === name);
      const services = named.map((row) => row.service);
      return [`\`${name}\``, named[0].meaning, services.join(', ')];
    });
    return `### ${topic}\n\n${table(['Name', 'The user may', 'Services'], rows)}`;
  };
  return [...new Set(all.map(({ topic }) => topic))].map(section).join('\n\n');
}

it('has a title and a cure for each finding, and for no other', () => {
  const ids = [...CROSS_CHECKS, ...collectionRules].map(({ id }) => id);
  expect(new Set(NAMED_FINDINGS.keys())).toEqual(new Set([INVALID, ...ids]));
  expect([...CONSEQUENCES.keys()].filter((path) => !findingIds().has(`missing:${path}`))).toEqual([]);
  expect(describeFinding('missing:OnNetwork/@index')).toEqual({
    title: 'No index attribute in <OnNetwork>',
    cure: 'Add the index attribute to <OnNetwork>.',
  });
});

it('has the findings and permissions of the code in the manual', () =>
  expectTablesIn('findings-and-permissions.md', {
    named,
    consequences,
    structure: SERVICES.map(structure).join('\n\n'),
    defaults,
    permissions: permissions(),
  }));
