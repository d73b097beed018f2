import { generateKeyPairSync, sign } from 'node:crypto';
import { scratchFile } from './scratch.js';

export const ADMIN_TOKEN = 'the-administrators-token-0123456789';
export const SCOPES = {
  mcptt: '3gpp:mc:ptt_config_management_service',
  mcvideo: '3gpp:mc:video_config_management_service',
  mcdata: '3gpp:mc:data_config_management_service',
};

const part = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');

/** An issuer with one key: its entry for `auth.issuers`, and tokens signed by it. */
export function createIssuer(issuer = 'https://idms.example.org', kid = 'k1') {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const jwks = { keys: [{ ...publicKey.export({ format: 'jwk' }), kid: kid ?? undefined }] };
  const token = (claims, header) => {
    const payload = {
      iss: issuer,
      exp: Math.floor(Date.now() / 1000) + 600,
      scope: Object.values(SCOPES).join(' '),
      ...claims,
    };
    const signed = `${part({ alg: 'ES256', kid: kid ?? undefined, ...header })}.${part(payload)}`;
    const signature = sign('sha256', Buffer.from(signed), { key: privateKey, dsaEncoding: 'ieee-p1363' });
    return `${signed}.${signature.toString('base64url')}`;
  };
  return {
    jwks,
    settings: () => ({ issuer, jwksFile: scratchFile('jwks.json', JSON.stringify(jwks)) }),
    token,
    tokenOf: (id, claims) => token({ mcptt_id: id, mcvideo_id: id, mcdata_id: id, ...claims }),
  };
}
