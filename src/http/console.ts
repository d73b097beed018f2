import { readdir, readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import type { FastifyInstance } from 'fastify';
import type { SignInSettings } from '../access/console-settings.js';
import type { AuthSettings } from '../access/settings.js';
import { packageFile } from '../runtime/package-file.js';
import { quote, Refusal } from '../xcap/refusal.js';
import { pathOf, PLAIN_TEXT } from './answer.js';

/** The only requests that may leave the server's origin are those to the identity server. */
function policyOf(signIn: SignInSettings | undefined): string {
  const outside = signIn ? [signIn.issuer, ...signIn.origins].map((url) => new URL(url).origin) : [];
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    ["connect-src 'self'", ...outside].join(' '),
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/** The console's files. They hold no data, so they need no credentials. */
export function serveConsole(app: FastifyInstance, auth?: AuthSettings): void {
  const [first] = auth?.issuers ?? [];
  const signIn = auth?.console && first ? { issuer: first.issuer, ...auth.console } : undefined;
  const policy = policyOf(signIn);
  const options = { config: { area: 'console' } } as const;
  // Relative, like every link in the console, so that a proxy may put a path in front.
  app.get('/console', options, (_, reply) => reply.redirect('console/'));
  app.get('/console/sign-in.json', options, (_, reply) => reply.header('cache-control', 'no-cache').send({ signIn }));
  app.get('/console/*', options, async (request, reply) => {
    const folder = packageFile('dist/console');
    const name = pathOf(request).slice('/console/'.length) || 'index.html';
    const names = await readdir(folder).catch(() => {
      throw new Refusal('not-found', 'The console is not built. Run npm run build.');
    });
    if (!names.includes(name)) throw new Refusal('not-found', `The console has no ${quote(name)}. Open /console.`);
    const type = TYPES[extname(name)] ?? PLAIN_TEXT;
    const isNamedByHash = /\.(?:js|css|svg)$/.test(name);
    reply.type(type).headers({
      'cache-control': isNamedByHash ? 'max-age=31536000, immutable' : 'no-cache',
      'content-security-policy': policy,
      'referrer-policy': 'same-origin',
      'x-content-type-options': 'nosniff',
    });
    return readFile(join(folder, name));
  });
}
