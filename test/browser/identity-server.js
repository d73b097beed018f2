import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';
import { SCOPES } from '../support/tokens.js';

const SCOPE = Object.values(SCOPES).join(' ');
const RESOURCE = 'urn:example:xdms';
// The provider's own pages load a font from outside.
const FORM = '<form><label>Account <input name="account"></label><button>Continue</button></form>';

/** oidc-provider with the console as a public client, which has to use PKCE. An empty account refuses the sign-in. */
export async function identityServer({ tokenSeconds = 600 } = {}) {
  let provider;
  const server = createServer((request, response) =>
    request.url.startsWith('/interaction/')
      ? void interact(provider, request, response)
      : provider.callback()(request, response),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
  const grants = [];

  const admit = (consoleUrl) => {
    provider = new Provider(issuer, {
      jwks: { keys: [key] },
      clients: [
        {
          client_id: 'console',
          token_endpoint_auth_method: 'none',
          grant_types: ['authorization_code', 'refresh_token'],
          redirect_uris: [consoleUrl],
        },
      ],
      pkce: { required: () => true },
      clientBasedCORS: (_, origin) => origin === new URL(consoleUrl).origin,
      findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
      extraTokenClaims: (_, { accountId }) => ({ mcptt_id: accountId, mcvideo_id: accountId, mcdata_id: accountId }),
      issueRefreshToken: () => true,
      renderError: (context, out) => void (context.body = JSON.stringify(out)),
      ttl: { AccessToken: tokenSeconds, Grant: 600, IdToken: 600, Interaction: 600, RefreshToken: 600, Session: 600 },
      features: {
        devInteractions: { enabled: false },
        resourceIndicators: { getResourceServerInfo: () => ({ scope: SCOPE, accessTokenFormat: 'jwt' }) },
      },
    });
    provider.on('grant.success', ({ oidc }) => grants.push(oidc.params.grant_type));
  };
  // The keys are asked for before the console's address is known.
  admit('http://127.0.0.1/');
  return { issuer, admit, stop, grants, client: { clientId: 'console', resource: RESOURCE } };
}

async function interact(provider, request, response) {
  const accountId = new URL(request.url, 'http://localhost').searchParams.get('account');
  if (accountId === null) return void response.setHeader('content-type', 'text/html').end(FORM);
  if (!accountId) {
    return provider.interactionFinished(request, response, { error: 'access_denied', error_description: 'no account' });
  }
  const grant = new provider.Grant({ accountId, clientId: 'console' });
  grant.addOIDCScope('openid');
  grant.addResourceScope(RESOURCE, SCOPE);
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}
