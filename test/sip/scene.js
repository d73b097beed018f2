import { expect } from 'vitest';
import { bearer } from '../support/client.js';
import { profile } from '../support/profiles.js';
import { serve, TEST_USAGE } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';
import { signed, subscriber } from './subscriber.js';

export const MC_SERVER = 'sip:ptt-server@example.org';
export const issuer = createIssuer();

const metricsOf = async (admin) => (await admin.raw('GET', '/metrics')).text;
export const heldBy = async (admin) => Number(/^xdms_sip_subscriptions (\d+)/m.exec(await metricsOf(admin))[1]);

/** The causes that have been counted. */
export async function endingsOf(admin) {
  const lines = (await metricsOf(admin)).matchAll(/^xdms_sip_subscription_endings_total\{cause="(.*)"\} ([1-9]\d*)/gm);
  return Object.fromEntries([...lines].map(([, cause, count]) => [cause, Number(count)]));
}

/** A server with auth and one stored profile, and a subscriber over `over`. Notifications do not wait. */
export async function scene({ over, auth, sip, ...settings } = {}) {
  const xdms = await serve({
    sipPort: 0,
    usages: [TEST_USAGE],
    auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], servers: [MC_SERVER], ...auth },
    sip: { notifyIntervalSeconds: 0, ...sip },
    ...settings,
  });
  const admin = settings.tls ? undefined : xdms.with(bearer(ADMIN_TOKEN));
  const stored = profile('mcptt-rel16');
  /** Gives the tag without its quotes. */
  const put = async (path, body) => {
    const { status, etag, text } = await admin.put(path, body);
    expect(status, text).toBeLessThan(300);
    return etag.slice(1, -1);
  };
  return {
    ...stored,
    xdms,
    admin,
    put,
    tag: admin && (await put(stored.path, stored.xml)),
    radio: await subscriber(xdms, { over }),
    asOwner: (...uris) => signed(issuer.tokenOf(stored.user), ...uris),
    rename: (name) => put(`${stored.path}/~~/*/ProfileName`, `<ProfileName>${name}</ProfileName>`),
    held: () => heldBy(admin),
    endings: () => endingsOf(admin),
  };
}
