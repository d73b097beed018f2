// GETs with each user's own RS256 token, beside open mode.
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { bearer } from '../test/support/client.js';
import { compare, seeded, userId } from './support/load.js';
import { scratchFile, startXdms } from './support/processes.js';

const USERS = 1000;
const [issuer, adminToken] = ['https://idms.example.org', 'a-token-for-the-benchmark'];
const { publicKey, privateKey } = await generateKeyPair('RS256');
const jwksFile = scratchFile('keys.json', JSON.stringify({ keys: [await exportJWK(publicKey)] }));
const tokenOf = (_, index) =>
  new SignJWT({ iss: issuer, mcptt_id: userId(index + 1), scope: 'openid 3gpp:mc:ptt_config_management_service' })
    .setProtectedHeader({ alg: 'RS256' })
    .setExpirationTime('1h')
    .sign(privateKey);
const tokens = await Promise.all(Array.from({ length: USERS }, tokenOf));

const open = await seeded(await startXdms(), USERS);
const guarded = await seeded(
  await startXdms({ auth: { adminToken, issuers: [{ issuer, jwksFile }] } }),
  USERS,
  bearer(adminToken),
);
guarded.tokens = scratchFile('tokens', tokens.map((token) => `Bearer ${token}`).join('\n'));
const [without, { rate, ratio }] = await compare([open, guarded], 'get-document');
console.log(`with tokens: ${rate}/s against ${without.rate}/s open, ${(100 * ratio).toFixed(0)}%`);
await Promise.all([open.stop(), guarded.stop()]);
