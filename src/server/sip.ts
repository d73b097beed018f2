import type { TlsOptions } from 'node:tls';
import type { Caller } from '../access/caller.js';
import { countSubscriptions } from '../documents/subscriptions/live.js';
import type { Reading } from '../http/metrics.js';
import { SettingsError } from '../runtime/errors.js';
import { isPostgres } from '../store/location.js';
import { formatHostPort } from '../sip/message/fields.js';
import { isWildcard } from '../sip/transport/flow.js';
import type { Ports } from '../sip/transport/listeners.js';
import type { NotifierParts } from '../sip/xcap-diff/notifier.js';
import type { Settings } from './settings.js';

export interface RunningSip extends Ports {
  readonly readings: readonly Reading[];
  /** Takes over stored subscriptions. Their subscribers may fetch at once, so HTTP has to listen first. */
  resume(): void;
  /** Those of all nodes that the caller may know of. */
  readonly countFor: (caller: Caller) => Promise<number>;
  setTls(tls: TlsOptions): void;
  close(): Promise<void>;
}

export interface SipParts extends Pick<NotifierParts, 'documents' | 'authenticator' | 'log'> {
  readonly tls: TlsOptions | undefined;
  /** Known only once HTTP listens, if the system chooses it. */
  readonly httpPort: () => number;
}

/** Nothing, unless a SIP port is set. */
export async function startSip(settings: Settings, parts: SipParts): Promise<RunningSip | undefined> {
  const { host, root, publicUrl, sip, sipPort: port } = settings;
  const { tls, log } = parts;
  if (sip.tlsPort !== undefined && !tls) {
    throw new SettingsError('sip.tlsPort: there is no certificate. Set tls.certFile and tls.keyFile.');
  }
  // As 5061 follows 5060.
  const tlsPort = sip.tlsPort ?? (tls && port && port + 1);
  if (port === undefined && tlsPort === undefined) return undefined;

  // Loaded only now, so that a server without SIP starts sooner.
  const { openEndpoint } = await import('../sip/endpoint.js');
  const { startNotifier } = await import('../sip/xcap-diff/notifier.js');
  const originAt = (localHost: string): string => {
    const place = { host: isWildcard(host) ? localHost : host, port: parts.httpPort() };
    return publicUrl ?? `${tls ? 'https' : 'http'}://${formatHostPort(place)}`;
  };
  const notifier = await startNotifier({
    ...parts,
    store: settings.store === ':memory:' ? 'volatile' : isPostgres(settings.store) ? 'shared' : 'exclusive',
    settings: sip,
    roots: publicUrl ? [new URL(publicUrl).pathname.replace(/\/$/, '') + root, root] : [root],
    xcapRoot: (localHost) => originAt(localHost) + root,
  });
  const endpoint = await openEndpoint({ host, port, tlsPort, tls }, sip, notifier, log).catch(
    async (error: unknown) => {
      await notifier.close();
      throw error;
    },
  );
  return {
    ...endpoint,
    readings: [
      { name: 'xdms_sip_subscriptions', help: 'Subscriptions that this node holds', read: notifier.count },
      {
        name: 'xdms_sip_subscription_endings_total',
        help: 'Subscriptions that have ended on this node',
        label: 'cause',
        counts: () => notifier.endings,
      },
    ],
    countFor: (caller) => countSubscriptions(parts.documents, caller),
    resume: () => notifier.resume(endpoint.sender),
    async close() {
      await notifier.close();
      endpoint.close();
    },
  };
}
