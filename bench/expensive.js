// GETs and ordinary PUTs beside the costliest work that the limits allow on one document. An argument names another build.
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { bearer, node } from '../test/support/client.js';
import { expecting, milliseconds, pathOf, profileOf, seeded, userId } from './support/load.js';
import { scratchFile, startXdms } from './support/processes.js';

const [ADMIN_TOKEN, issuer] = ['the-administrators-token-0123456789', 'https://idms.example.org'];
const { publicKey, privateKey } = await generateKeyPair('ES256');
const issuers = [
  { issuer, jwksFile: scratchFile('jwks.json', JSON.stringify({ keys: [await exportJWK(publicKey)] })) },
];
const scope = '3gpp:mc:ptt_config_management_service 3gpp:mc:ptt_group_management_service';
const tokenOf = (id) =>
  new SignJWT({ iss: issuer, mcptt_id: id, scope })
    .setProtectedHeader({ alg: 'ES256' })
    .setExpirationTime('1h')
    .sign(privateKey);
const operators = [{ id: userId('-operator'), organisations: ['Northside Fire & Rescue'] }];
const server = await startXdms({ auth: { adminToken: ADMIN_TOKEN, issuers, operators } }, process.argv[2]);
const xdms = await seeded({ ...server, ...server.with(bearer(ADMIN_TOKEN)) }, 100);
const signedIn = async (id) => server.with(bearer(await tokenOf(id)));
const operator = await signedIn(operators[0].id);
const dense = (declaration) => `<anyExt><v${declaration}>${`<b>${'<a/>'.repeat(9000)}</b>`.repeat(55)}</v></anyExt>`;
const path = pathOf(xdms, 1);

async function beside(label, work) {
  let isDone = false;
  const slowest = async (send) => {
    let longest = 0;
    for (let turn = 0; !isDone; turn++)
      longest = Math.max(longest, await milliseconds(async () => expecting(await send(turn), 200)));
    return longest.toFixed(0);
  };
  const [time, get, put] = await Promise.all([
    milliseconds(work).finally(() => (isDone = true)),
    slowest(() => xdms.get(pathOf(xdms, 2))),
    slowest((turn) => xdms.put(pathOf(xdms, 3), profileOf(3).replace('Day shift', turn))),
  ]);
  console.log(
    `${label}: ${time.toFixed(0)} ms; slowest GET ${get} ms, slowest PUT ${put} ms; peak ${xdms.peakMemory()} MB`,
  );
}

const list = `<ImplicitAffiliations>${'<entry index="with-no-uri-entry"/>'.repeat(10_000)}</ImplicitAffiliations>`;
const broken = profileOf(1).replace('</OnNetwork>', `${list.repeat(6)}$&`);
await beside('refusing 60,000 errors', async () => expecting(await xdms.put(path, broken), 409));

for (const [whose, declaration] of [
  ["a vendor's", ' xmlns="urn:v"'],
  ['unknown', ''],
]) {
  const xml = profileOf(1).replace('</Status>', `$&${dense(declaration)}`);
  await beside(`storing, editing, explaining and previewing 500,000 elements, ${whose}`, async () => {
    expecting(await xdms.put(path, xml), 200);
    expecting(await xdms.put(node(path, '*/Name'), '<Name>New</Name>'), 200);
    expecting(await xdms.get(node(path, '*/Status')), 200);
    expecting(await xdms.api('explanation', { document: path }), 200);
    expecting(await xdms.post('preview', { document: path, xml, edit: { kind: 'status', enabled: false } }), 200);
  });
}

const filler = dense(' xmlns="urn:v"');
const xml = profileOf(1).replace('</Status>', `$&${filler}`);
const preflight = async (n) => expecting(await xdms.api('preflight', { user: userId(n) }), 200);
const revision = parseInt(expecting(await xdms.put(path, xml), 200).etag.slice(1), 10);
await beside("an operator's read of a revision", async () =>
  expecting(await operator.api('revision', { document: path, revision }), 200),
);
await beside("an operator's refused write", async () =>
  expecting(await operator.put(path, xml.replace('<Status>true', '<Status>maybe')), 409),
);
await beside('validating without an address', async () =>
  expecting(await xdms.raw('POST', '/api/v1/validate', { 'content-type': 'application/xml' }, xml), 200),
);
await beside('a preflight of the profile', () => preflight(1));
const values = `{"create":{"groups":[${'{},'.repeat(2_000_000)}{}]}}`;
await beside('refusing a preview of 2,000,000 JSON values', async () =>
  expecting(await xdms.raw('POST', '/api/v1/preview', { 'content-type': 'application/json' }, values), 400),
);

const [GROUPS, ID] = ['org.openmobilealliance.groups', 'sip:fire-north@example.org'];
const TYPE = { 'content-type': 'application/vnd.oma.poc.groups+xml' };
const entry = (uri) => `<entry uri="${uri}"/>`;
const groupXml = (list, more) =>
  `<group xmlns="urn:oma:xml:poc:list-service" xmlns:cp="urn:ietf:params:xml:ns:common-policy"><list-service uri="${ID}"><list>${list}</list>${more}</list-service></group>`;
const GMOP = '<document xmlns="urn:3gpp:ns:mcpttGMOP:1.0"><request><get-excluding-memberlist/></request></document>';
const many = (count, make) => Array.from({ length: count }, (_, n) => make(n)).join('');
const members = many(20, (n) => entry(userId(n)));
const clients = await Promise.all(Array.from({ length: 20 }, (_, n) => signedIn(userId(n))));
const mentions = (part) => `<cp:identity>${many(9000, (n) => `<cp:one id="${part}${n}"/>`)}</cp:identity>`;
const lists = many(6, (part) => `</list><list>${many(9000, (n) => entry(`${part}${n}`))}`);
const ruleset = `<cp:ruleset><cp:rule id="r"><cp:conditions>${many(4, mentions)}</cp:conditions></cp:rule></cp:ruleset>`;
for (const [what, group] of [
  ['500,000 elements', groupXml(members, filler)],
  ['54,000 entries and 36,000 mentions', groupXml(members + lists, ruleset)],
]) {
  const byId = `${GROUPS}/global/byGroupID/${ID}`;
  expecting(await xdms.put(`${GROUPS}/users/${ID}/group.xml`, group, TYPE), 200, 201);
  const all = (send) => Promise.all(clients.map(async (client) => expecting(await send(client), 200)));
  await beside(`20 members' views of a group of ${what}`, () => all((client) => client.get(byId)));
  await beside('their reads without the list', () =>
    all((client) => client.send('POST', byId, { 'content-type': 'application/vnd.3gpp.GMOP+xml' }, GMOP)),
  );
  await beside('a preflight of a member', () => preflight(4));
}
await xdms.stop();
