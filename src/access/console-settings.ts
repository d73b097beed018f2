import { z } from 'zod';
import { httpUrl } from '../runtime/setting-types.js';
import { SCOPES } from './claims.js';

/** The console as a public OAuth client of the first issuer, which alone can name administrators and operators. */
export const consoleSettings = z.strictObject({
  clientId: z.string().min(1),
  scope: z
    .string()
    .min(1)
    .default(['openid', ...Object.values(SCOPES)].join(' ')),
  // RFC 8707. Some identity servers give a JWT only for a named resource.
  resource: z.string().min(1).optional(),
  // Where the token endpoint is, if not at the issuer's own origin.
  origins: z.array(httpUrl).default([]),
});

export type ConsoleSettings = z.output<typeof consoleSettings>;

export interface SignInSettings extends ConsoleSettings {
  readonly issuer: string;
}
