import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { bearer } from '../../test/support/client.js';
import { userId } from './load.js';
import { scratchFile } from './processes.js';

const [issuer, adminToken] = ['https://idms.example.org', 'a-token-for-the-benchmark'];
const { publicKey, privateKey } = await generateKeyPair('RS256');
const jwksFile = scratchFile('keys.json', JSON.stringify({ keys: [await exportJWK(publicKey)] }));

export const auth = { adminToken, issuers: [{ issuer, jwksFile }] };
export const asAdministrator = bearer(adminToken);

export const tokenOf = (n) =>
  new SignJWT({ iss: issuer, mcptt_id: userId(n), scope: 'openid 3gpp:mc:ptt_config_management_service' })
    .setProtectedHeader({ alg: 'RS256' })
    .setExpirationTime('1h')
    .sign(privateKey);
