import { beforeAll, describe, expect, it } from 'vitest';
import { bearer, node } from '../support/client.js';
import { profile } from '../support/profiles.js';
import { serve, serveAll, TEST_USAGE } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer, SCOPES } from '../support/tokens.js';

const [ALICE, GUEST, OPS, SERVER] = ['alice', 'guest', 'ops', 'ptt-server'].map((name) => `sip:${name}@example.org`);
const [idms, partner] = [createIssuer(), createIssuer('https://partner.example.net')];
const own = profile('mcptt-rel16', ALICE);
const [open, closed] = [profile('mcptt-rel16', GUEST, 1), profile('mcptt-rel16', GUEST, 10)];

const xdms = serveAll(() => ({
  usages: [TEST_USAGE],
  auth: {
    adminToken: ADMIN_TOKEN,
    issuers: [idms.settings(), partner.settings()],
    trustedProxies: ['127.0.0.0/8'],
    administrators: [OPS],
    servers: [SERVER],
    publicDocuments: [open.path.replace('example', 'EXAMPLE'), 'org.3gpp.mcptt.user-profile/users/sip:alice@example'],
  },
}));

const asserted = (identity) => ({ 'x-3gpp-asserted-identity': `"${identity}"` });
const CALLERS = {
  token: bearer(ADMIN_TOKEN),
  ops: bearer(idms.tokenOf(OPS)),
  server: bearer(idms.tokenOf(SERVER)),
  assertedServer: asserted(SERVER),
  alice: bearer(idms.tokenOf(ALICE)),
  assertedAlice: asserted(ALICE),
  bob: bearer(idms.tokenOf('sip:bob@example.org')),
  assertedOps: asserted(OPS),
  partnersOps: bearer(partner.tokenOf(OPS)),
  partnersServer: bearer(partner.tokenOf(SERVER)),
  unscopedAlice: bearer(idms.tokenOf(ALICE, { scope: 'openid' })),
  anonymous: {},
};
const ADMINISTRATORS = ['token', 'ops'];
const OWNER = [...ADMINISTRATORS, 'alice', 'assertedAlice'];
const OWNER_AND_SERVERS = [...OWNER, 'server', 'assertedServer'];
const EVERYONE = Object.keys(CALLERS);
const SIGNED_IN = EVERYONE.filter((name) => name !== 'anonymous' && name !== 'unscopedAlice');

const UE = '<c xmlns="urn:3gpp:mcptt:mcpttUEConfig:1.0"/>';
const DOCUMENTS = [
  [own.path, own.xml, OWNER_AND_SERVERS, ADMINISTRATORS],
  [open.path, open.xml, EVERYONE, ADMINISTRATORS],
  [closed.path, closed.xml, [...ADMINISTRATORS, 'server', 'assertedServer'], ADMINISTRATORS],
  [`org.3gpp.mcptt.ue-config/users/${ALICE}/radio`, UE, OWNER_AND_SERVERS, ADMINISTRATORS],
  ['org.3gpp.mcptt.ue-config/users/radio/radio', UE, SIGNED_IN, ADMINISTRATORS],
  ['org.3gpp.mcptt.ue-config/users/sip:Radio/Radio', UE, SIGNED_IN, ADMINISTRATORS],
  [
    'org.3gpp.mcptt.ue-init-config/users/radio/radio',
    '<c xmlns="urn:3gpp:mcptt:mcpttUEinitConfig:1.0"/>',
    EVERYONE,
    ADMINISTRATORS,
  ],
  [
    'org.3gpp.mcptt.service-config/global/s.xml',
    '<c xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0"/>',
    SIGNED_IN,
    ADMINISTRATORS,
  ],
  [`test/users/${ALICE}/index`, '<c xmlns="urn:test"/>', OWNER, OWNER],
  ['test/global/index', '<c xmlns="urn:test"/>', SIGNED_IN, ADMINISTRATORS],
];

beforeAll(async () => {
  for (const [path, xml] of DOCUMENTS) expect(await xdms.put(path, xml, CALLERS.token)).toHaveStatus(201);
});

/** The callers who get `status`; all others must get `refusal`, with nothing that tells of the document. */
async function whoGets(status, send, refusals = [403]) {
  const allowed = [];
  for (const [name, headers] of Object.entries(CALLERS)) {
    const response = await send(xdms.with(headers));
    if (response.status === status) allowed.push(name);
    else expect([name, refusals.includes(response.status), response.etag]).toEqual([name, true, undefined]);
  }
  return allowed.sort();
}

describe.each(DOCUMENTS)('%s', (path, xml, readers, writers) => {
  const stale = { 'if-match': '"stale"' };

  it.each([
    ['GET', 200, readers, (client) => client.get(path)],
    ['HEAD', 200, readers, (client) => client.send('HEAD', path)],
    ['GET of a node', 200, readers, (client) => client.get(node(path, '*'))],
    ['GET of an absent node', 404, readers, (client) => client.get(node(path, 'absent'))],
    ['conditional GET', 304, readers, (client) => client.get(path, { 'if-none-match': '*' })],
    ['PUT', 200, writers, (client) => client.put(path, xml)],
    ['PUT of a node', 412, writers, (client) => client.put(node(path, '*/@x'), '"y"', stale)],
    ['DELETE', 412, writers, (client) => client.delete(path, stale)],
    ['DELETE of a node', 404, writers, (client) => client.delete(node(path, '*/absent'))],
  ])('lets only the right callers through a %s', async (_, status, expected, send) => {
    expect(await whoGets(status, send)).toEqual(expected.toSorted());
  });
});

it.each([
  [`${own.collection}absent.xml`, 404, OWNER_AND_SERVERS],
  [own.collection, 200, OWNER_AND_SERVERS],
  [open.collection, 200, EVERYONE],
  [`org.3gpp.mcptt.ue-config/users/${ALICE}/`, 200, SIGNED_IN],
  [`org.openmobilealliance.xcap-directory/users/${ALICE}/directory.xml`, 200, OWNER_AND_SERVERS],
  ['xcap-caps/global/index', 200, SIGNED_IN],
])('%s gives %i only to the right callers', async (path, status, expected) => {
  expect(await whoGets(status, (client) => client.get(path))).toEqual(expected.toSorted());
});

it.each(['/metrics', '/api/v1/documents', '/api/v1/openapi.json'])('%s is for administrators', async (path) => {
  expect(await whoGets(200, (client) => client.raw('GET', path), [401, 403])).toEqual(ADMINISTRATORS.toSorted());
  expect(await xdms.raw('GET', path)).toMatchObject({ status: 401, headers: { 'www-authenticate': 'Bearer' } });
});

it('lists only what the caller may read', async () => {
  const names = async (path, headers) => (await xdms.get(path, headers)).text.match(/[^/]+(?=" etag)/g);
  const directory = `org.openmobilealliance.xcap-directory/users/${ALICE}/directory.xml`;
  expect(await names(open.collection)).toEqual(['mcptt-user-profile-1.xml']);
  expect(await names(`org.3gpp.mcptt.ue-config/users/${ALICE}/`, CALLERS.bob)).toBeNull();
  expect(await names(directory, CALLERS.alice)).toEqual(['mcptt-user-profile-1.xml', 'radio', 'index']);
  expect(await names(directory, bearer(idms.tokenOf(ALICE, { scope: SCOPES.mcdata })))).toEqual(['index']);
});

it.each([
  [{ mcptt_id: ALICE, scope: ['openid', SCOPES.mcptt] }, 200, undefined],
  [{ mcptt_id: ALICE, scope: '3gpp:mcptt:config_management_server' }, 200, undefined],
  [{ mcptt_id: ALICE, scope: SCOPES.mcdata }, 403, 'Bearer error="insufficient_scope"'],
  [{ mcdata_id: ALICE, mcptt_id: 'sip:other@example.org' }, 403, undefined],
  [{ mcptt_id: [ALICE] }, 403, undefined],
])('takes identity and scope per service: %j', async (claims, status, challenge) => {
  const response = await xdms.get(own.path, bearer(idms.token(claims)));
  expect([response.status, response.headers['www-authenticate']]).toEqual([status, challenge]);
});

it('does not let an alias lead to a profile that the caller may not read', async () => {
  const alias = `${own.collection}mcptt-user-profile.xml`;
  const aliasing = await serve({
    compat: ['profile-aliases'],
    auth: { adminToken: ADMIN_TOKEN, publicDocuments: [alias] },
  });
  await aliasing.put(own.path, own.xml, CALLERS.token);
  expect([(await aliasing.get(alias, CALLERS.token)).status, (await aliasing.get(alias)).status]).toEqual([200, 404]);
});

it('takes an asserted identity only from the socket of a trusted proxy', async () => {
  const direct = await serve({ auth: { trustedProxies: ['127.0.0.2'] } });
  const response = await direct.get(own.collection, { ...asserted(ALICE), 'x-forwarded-for': '127.0.0.2' });
  expect(response).toMatchObject({ status: 403, headers: { 'www-authenticate': 'Bearer' } });
});

it.each([
  [`"${ALICE}", "tel:+15550100"`, 200],
  [`${ALICE},tel:+15550100`, 200],
  [`<${ALICE}>`, 200],
  [`"${ALICE},other@example.net"`, 403],
])('takes the whole first identity of the assertion %s', async (identity, status) => {
  expect(await xdms.get(own.path, { 'x-3gpp-asserted-identity': identity })).toHaveStatus(status);
});

describe('an open server', () => {
  it.each([
    [{ host: 'localhost:1' }, 200],
    [{ host: '[::1]', origin: 'http://127.0.0.1:5173' }, 200],
    [{ host: 'rebound.example.net' }, 403],
    [{ host: '127.0.0.1.example.net' }, 403],
    [{ origin: 'https://example.net' }, 403],
    [{ origin: 'null' }, 403],
  ])('answers %j with %i, but its health routes and --insecure-open answer anyone', async (headers, status) => {
    const [guarded, insecure] = [await serve(), await serve({ insecureOpen: true })];
    expect(await guarded.get('xcap-caps/global/index', headers)).toHaveStatus(status);
    expect(await guarded.raw('GET', '/api/v1/server', headers)).toHaveStatus(status);
    expect(await guarded.raw('GET', '/readyz', headers)).toHaveStatus(200);
    expect(await insecure.get('xcap-caps/global/index', headers)).toHaveStatus(200);
  });
});
