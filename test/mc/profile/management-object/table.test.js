import { posix } from 'node:path';
import { expect, it } from 'vitest';
import { nodesOf, permissionOf } from '../../../../src/mc/profile/management-object/node.js';
import { TABLE } from '../../../../src/mc/profile/management-object/table/table.js';
import { PERMISSIONS } from '../../../../src/mc/profile/permissions/catalogue.js';
import { expectTablesIn, table } from '../../../support/manual.js';

it('has each permission once, and only those of the catalogue', () => {
  const names = nodesOf(TABLE).flatMap((rule) => permissionOf(rule) ?? []);
  expect(names).toHaveLength(41);
  expect(new Set(names.filter((name) => PERMISSIONS.mcptt.has(name))).size).toBe(41);
});

// The areas repeat the profile's own elements, so one row stands for each kind of criteria.
function rowsOf(rule, parentPath, parentPlace) {
  const path = posix.join(parentPath, rule.name);
  const place = posix.resolve(parentPlace, rule.at ?? '.');
  if (!rule.type && !rule.name.startsWith('LocationCriteria')) {
    return rule.children.flatMap((child) => rowsOf(child, path, rule.at ? place : parentPlace));
  }
  const held = rule.holder ? posix.resolve(parentPlace, '..', rule.holder, rule.at) : place;
  const source = permissionOf(rule) ?? (rule.at && held.slice(1));
  const cells = [
    `\`${path.replace(/^(<x>\/)+/, '')}\`${rule.inferred ? ' †' : ''}`,
    rule.type?.format ?? 'node',
    rule.clause && `5.2.${rule.clause}`,
    source ? `\`${source.split('/').slice(-3).join('/')}\`` : 'no place',
  ];
  return [cells];
}

it('is the table in the manual', () =>
  expectTablesIn('management-object.md', {
    nodes: table(['Node', 'Format', 'Clause', 'In a profile'], rowsOf(TABLE, '', '/')),
  }));
