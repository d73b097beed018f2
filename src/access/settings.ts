import { z } from 'zod';
import { userKey } from '../mc/identity.js';
import { addressRange, filePath, httpUrl, seconds } from '../runtime/setting-types.js';
import { collapse } from '../xml/tree.js';
import { consoleSettings } from './console-settings.js';

const issuer = z
  .strictObject({
    issuer: z.string().min(1),
    jwksFile: filePath.optional(),
    jwksUri: httpUrl.optional(),
    audience: z.string().min(1).optional(),
  })
  .refine(({ jwksFile, jwksUri }) => !(jwksFile && jwksUri), 'give jwksFile or jwksUri, not both')
  .refine(
    ({ issuer, jwksFile, jwksUri }) => jwksFile ?? jwksUri ?? httpUrl.safeParse(issuer).success,
    'give jwksFile or jwksUri, or an issuer that is a URL, for OpenID discovery',
  );

const digest = z.strictObject({
  realm: z.string().regex(/^[ !#-9;-[\]-~]+$/, 'give printable ASCII without quotes, colons or backslashes'),
  usersFile: filePath,
  nonceSeconds: seconds(300),
});

const identities = z.array(z.string().min(1)).default([]);

const operator = z.strictObject({
  id: z.string().min(1),
  organisations: z
    .array(z.string().transform(collapse).pipe(z.string().min(1, "give an organisation's name")))
    .min(1, 'name an organisation, or leave organisations out for an operator of all')
    .optional(),
  readOnly: z.boolean().default(false),
});

const host = z.string().regex(/^(?:[\w.-]+|\[[\da-f:.]+\])$/i, 'give a host such as ims.example.org');

export const authSettings = z
  .strictObject({
    adminToken: z
      .string()
      .regex(/^[!-~]{16,}$/, 'give 16 characters or more, without spaces, for example from `openssl rand -hex 24`')
      .optional(),
    issuers: z.array(issuer).default([]),
    console: consoleSettings.optional(),
    digest: digest.optional(),
    trustedProxies: z.array(addressRange).default([]),
    trustedSipPeers: z.array(addressRange).default([]),
    trustSipPeersOverUdp: z.boolean().default(false),
    administrators: identities,
    operators: z.array(operator).default([]),
    servers: identities,
    phoneDomains: z.array(host).default([]),
    publicDocuments: z.array(z.string().min(1)).default([]),
  })
  .refine(
    ({ adminToken, issuers, digest, trustedProxies, trustedSipPeers }) =>
      adminToken ?? digest ?? issuers.length + trustedProxies.length + trustedSipPeers.length > 0,
    'no one could sign in: give adminToken, issuers, digest or trustedProxies, or leave auth out for an open server',
  )
  // One entry would silently outrank the other.
  .superRefine(({ administrators, operators, servers, phoneDomains }, context) => {
    const seen = new Set([...administrators, ...servers].map((id) => userKey(id, phoneDomains)));
    operators.forEach(({ id }, index) => {
      const key = userKey(id, phoneDomains);
      const message = 'this identity is an administrator, a server or an operator already; list it once';
      if (seen.has(key)) context.addIssue({ code: 'custom', path: ['operators', index, 'id'], message });
      seen.add(key);
    });
  })
  .refine(({ console, issuers }) => !console || httpUrl.safeParse(issuers[0]?.issuer).success, {
    path: ['console'],
    error: 'the console signs in with the first of auth.issuers, so give one whose issuer is a URL',
  });

export type AuthSettings = z.output<typeof authSettings>;
export type IssuerSettings = z.output<typeof issuer>;
export type DigestSettings = z.output<typeof digest>;
