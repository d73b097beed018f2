import { z } from 'zod';
import { NO_ROLES } from '../../access/caller.js';
import { preflight } from '../../fleet/preflight/preflight.js';
import { CLIENTS } from '../../fleet/preflight/report.js';
import { encodeSegment } from '../../xcap/address.js';
import { parseAddress } from '../../xcap/uri.js';
import { xcapRootOf } from '../answer.js';
import { json, operation } from './operation.js';
import { preflightReport, type Preflight } from './preflight-shapes.js';

const id = (example: string): z.ZodString =>
  z.string().trim().regex(/^\S+$/, `give an ID without spaces, such as ${example}, and write a + as %2B in a URL`);

export const preflightOperation = operation({
  method: 'GET',
  path: '/preflight',
  summary: "Walks a user's start-up as the server would answer it",
  access: 'read',
  query: z.strictObject({
    user: id('sip:alice@example.org'),
    device: id('3f2c6a1e-7b54-4c1d-9a10-5e8d2b6c4f70')
      .optional()
      .describe('By default, one with no document of its own'),
    client: z.enum(CLIENTS).optional().describe('Asks where this client does, and fails where it would stop'),
  }),
  gives: json(preflightReport),
  handle({ context: { settings }, documents, caller, query: { user, device, client }, request }): Promise<Preflight> {
    // Refuses IDs that no client could put in an address.
    parseAddress(`preflight/users/${encodeSegment(user)}/${encodeSegment(device ?? 'any')}`);
    const { open, auth, publicUrl, root } = settings;
    const reach = {
      xcapRoot: xcapRootOf(settings, request),
      isPublic: !!publicUrl,
      port: request.socket.localPort,
      root,
    };
    return preflight(documents, caller, { user, device, client, open, reach, roles: auth ?? NO_ROLES });
  },
});
