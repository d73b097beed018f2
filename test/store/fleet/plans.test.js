import { expect, it } from 'vitest';
import { countDeliveries } from '../../../src/store/fleet/delivery.js';
import { tallyFindings } from '../../../src/store/fleet/findings.js';
import { bodiesOf, countProfiles, findProfiles, profilesOfUsers } from '../../../src/store/fleet/profiles.js';
import { tally, tallyOrganisations } from '../../../src/store/fleet/tallies.js';
import { at, open } from '../../support/stores.js';

const scope = { auids: ['test'], hidden: [], organisations: ['North'] };
const conditions = { scope, labels: ['group:sip:a@example.org', 'organisation:North'] };
const address = at('sip:alice@example.org');

it.each([
  ['a selection', (sql) => findProfiles(sql, conditions, { after: address, limit: 10 })],
  ['a list of users', (sql) => profilesOfUsers(sql, scope, [address.xui])],
  ['the bodies of a page', (sql) => bodiesOf(sql, conditions, [address])],
  ['a count', (sql) => countProfiles(sql, conditions)],
  ['the count of all', (sql) => countProfiles(sql, { scope: { ...scope, organisations: undefined }, labels: [] })],
  ['organisations', (sql) => tallyOrganisations(sql, scope)],
  ['groups', (sql) => tally(sql, scope, 'group')],
  ['findings', (sql) => tallyFindings(sql, scope)],
  ['delivery', (sql) => countDeliveries(sql, scope, 1)],
])('SQLite reads no whole table for %s', async (_, ask) => {
  const { sql } = await open(':memory:');
  const steps = [];
  const scan = async (text, values) => {
    steps.push(...(await sql.scan(`EXPLAIN QUERY PLAN ${text}`, values)).map(({ detail }) => detail));
    return [];
  };
  await ask({ ...sql, scan });
  expect(steps.filter((step) => step.startsWith('SEARCH'))).not.toEqual([]);
  expect(steps.filter((step) => step.startsWith('SCAN') && !step.includes('VIRTUAL TABLE'))).toEqual([]);
});
