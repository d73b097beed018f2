import { expect } from 'vitest';
import { bearer } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

export const [NORTH, SOUTH, EAST] = ['Northside Fire &amp; Rescue', 'Southside Ambulance', 'Eastside Police'];
const ORGANISATION = /<MissionCriticalOrganization>.*<\/MissionCriticalOrganization>/;

const OPERATORS = {
  south: { organisations: [SOUTH] },
  east: { organisations: [EAST] },
  both: { organisations: [SOUTH, EAST] },
  southAuditor: { organisations: [SOUTH], readOnly: true },
  auditor: { readOnly: true },
  everywhere: {},
};
const idOf = (name) => `sip:${name}-desk@example.org`;
const idms = createIssuer();

export const agencySettings = (more) => ({
  ...more,
  auth: {
    adminToken: ADMIN_TOKEN,
    issuers: [idms.settings()],
    operators: Object.entries(OPERATORS).map(([name, remit]) => ({ id: idOf(name), ...remit })),
  },
});

export const tokenOf = (name, claims) => (name === 'admin' ? ADMIN_TOKEN : idms.tokenOf(idOf(name), claims));
export const userToken = idms.tokenOf;
export const desk = (xdms, name, claims) => xdms.with(bearer(tokenOf(name, claims)));

/** The same profile in another organisation, or in none. */
export const within = (sample, organisation) => ({
  ...sample,
  xml: changed(
    sample.xml.replace(ORGANISATION, '<!--organisation-->'),
    '<!--organisation-->',
    organisation ? `<MissionCriticalOrganization>${organisation}</MissionCriticalOrganization>` : '',
  ),
});

export const profileOf = (organisation, user, edition = 'mcptt-rel16', index = 1) =>
  within(profile(edition, user, index), organisation);

export const disabled = ({ xml }) => changed(xml, '<Status>true', '<Status>false');

export async function store(xdms, sample) {
  expect([200, 201]).toContain((await desk(xdms, 'admin').put(sample.path, sample.xml)).status);
  return sample;
}
