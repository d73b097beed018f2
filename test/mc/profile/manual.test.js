import { it } from 'vitest';
import { collectionRules } from '../../../src/mc/profile/check/findings/collection.js';
import { CROSS_CHECKS } from '../../../src/mc/profile/check/findings/findings.js';
import { structureFindings } from '../../../src/mc/profile/check/findings/structure.js';
import { EDITIONS } from '../../../src/mc/profile/editions/editions.js';
import { PERMISSIONS } from '../../../src/mc/profile/permissions/catalogue.js';
import { expectTablesIn, table } from '../../support/manual.js';

const crossChecks = table(
  ['Id', 'Raised when'],
  [...CROSS_CHECKS, ...collectionRules].map(({ id, summary }) => [`\`${id}\``, summary]),
);

function structure() {
  const editionsById = new Map();
  for (const edition of EDITIONS) {
    const name = edition.name === 'rel19' ? 'rel19' : `${edition.service} ${edition.name}`;
    for (const { id } of structureFindings(edition)) editionsById.set(id, new Set(editionsById.get(id)).add(name));
  }
  const idsByEditions = new Map();
  for (const [id, editions] of editionsById) {
    const key = [...editions].join(', ');
    idsByEditions.set(key, [...(idsByEditions.get(key) ?? []), `\`${id}\``]);
  }
  return [...idsByEditions].map(([editions, ids]) => `- **${editions}:** ${ids.sort().join(', ')}`).join('\n');
}

function permissions() {
  const all = Object.entries(PERMISSIONS).flatMap(([service, catalogue]) =>
    [...catalogue.values()].map((row) => ({ service, ...row })),
  );
  const section = (topic) => {
    const names = new Set(all.filter((row) => row.topic === topic).map(({ name }) => name));
    const rows = [...names].map((name) => {
      const named = all.filter((row) => row.name === name);
      const services = named.map((row) => row.service + (row.default === null ? '' : ` (${row.default})`));
      return [`\`${name}\``, named[0].meaning, services.join(', ')];
    });
    return `### ${topic}\n\n${table(['Name', 'The user may', 'Services'], rows)}`;
  };
  return [...new Set(all.map(({ topic }) => topic))].map(section).join('\n\n');
}

it('has the findings and permissions of the code in the manual', () =>
  expectTablesIn('findings-and-permissions.md', {
    'cross-checks': crossChecks,
    structure: structure(),
    permissions: permissions(),
  }));
