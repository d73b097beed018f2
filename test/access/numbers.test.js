import { expect, it } from 'vitest';
import { bearer } from '../support/client.js';
import { profile } from '../support/profiles.js';
import { serveAll } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

const idms = createIssuer();
const xdms = serveAll(() => ({
  auth: {
    adminToken: ADMIN_TOKEN,
    issuers: [idms.settings()],
    phoneDomains: ['ims.example.org'],
    administrators: ['tel:+1-555-0199'],
  },
}));
const as = (id) => bearer(idms.tokenOf(id));

it('lets every spelling of a number read what is stored under any, and keeps the addresses apart', async () => {
  const spellings = [
    'tel:+1-555-0100',
    'tel:+15550100',
    'sip:+15550100@a.example;user=phone',
    'sip:+15550100@ims.example.org',
  ];
  const profiles = spellings.map((xui) => profile('mcptt-rel16', xui));
  for (const { path, xml } of profiles) expect(await xdms.put(path, xml, bearer(ADMIN_TOKEN))).toHaveStatus(201);
  for (const { path, xml } of profiles) {
    for (const id of spellings) expect((await xdms.get(path, as(id))).text).toBe(xml);
    for (const id of ['tel:+15550101', 'sip:+15550100@example.org'])
      expect(await xdms.get(path, as(id))).toHaveStatus(403);
  }
});

it('gives a role to every spelling of its number', async () => {
  expect(await xdms.with(as('sip:+15550199@ims.example.org')).api('server')).toHaveStatus(200);
  expect(await xdms.with(as('sip:+15550199@example.org')).api('server')).toHaveStatus(403);
});
