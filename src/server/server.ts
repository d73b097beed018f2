import { setMaxListeners } from 'node:events';
import type { AddressInfo } from 'node:net';
import { Server as TlsServer } from 'node:tls';
import { createAuthenticator } from '../access/authenticator.js';
import type { Caller } from '../access/caller.js';
import { isLoopback } from '../access/networks.js';
import { createPolicy } from '../access/policy.js';
import { createRigIssuer } from '../access/rig-issuer.js';
import type { Context } from '../documents/context.js';
import { createRecorder } from '../documents/delivery/recorder.js';
import { cachedRolls } from '../documents/groups/rolls.js';
import { mastersOf } from '../documents/masters.js';
import { cachedNodes } from '../documents/nodes.js';
import { withOutageCopy } from '../documents/outage/outage.js';
import { indexUsages } from '../documents/usages.js';
import { startFleet } from '../fleet/fleet.js';
import { createApp } from '../http/app.js';
import { messageOf, SettingsError } from '../runtime/errors.js';
import { openStore } from '../store/open.js';
import { startCheckers } from './checkers.js';
import { listen, localUrl } from './listener.js';
import { createLog } from './log.js';
import { plant, readSeed, resetToSeed } from './seed.js';
import type { Settings } from './settings.js';
import { startSip } from './sip.js';
import { readTls } from './tls.js';
import { verifyUsages } from './usages.js';

export interface RunningServer {
  /** Such as `http://127.0.0.1:8080`. */
  readonly url: string;
  /** The URL of the XCAP root, without a trailing slash. */
  readonly xcapRoot: string;
  /** Where subscriptions are taken over UDP and TCP, if they are. */
  readonly sipPort: number | undefined;
  /** The same for TLS. */
  readonly sipTlsPort: number | undefined;
  /** Reads certificates, key files and the Digest users again. What cannot be read stays as it was. */
  reload(): Promise<void>;
  /** Finishes the requests under way, then closes the store. */
  close(): Promise<void>;
}

type Defer = (close: () => unknown) => void;

export async function runServer(settings: Settings): Promise<RunningServer> {
  const closers: (() => unknown)[] = [];
  let closed: Promise<void> | undefined;
  const closeAll = async (): Promise<void> => {
    for (const close of closers.reverse()) await close();
  };
  const close = (): Promise<void> => (closed ??= closeAll());
  try {
    return { ...(await assemble(settings, (closer) => closers.push(closer))), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Starts the parts from the bottom up; `defer` has them closed from the top down. */
async function assemble(settings: Settings, defer: Defer): Promise<Omit<RunningServer, 'close'>> {
  const { auth, limits } = settings;
  const loopbackOnly = !auth && !settings.insecureOpen;
  if (loopbackOnly && !isLoopback(settings.host)) {
    throw new SettingsError(
      `host: without auth everyone is an administrator, so the server binds only to loopback and not to ${settings.host}. Set up auth (XDMS_ADMIN_TOKEN is enough), or pass --insecure-open.`,
    );
  }
  await verifyUsages(settings);
  const policy = createPolicy(auth?.publicDocuments ?? [], auth?.phoneDomains);
  const tls = settings.tls && readTls(settings.tls);
  const seed = readSeed(settings.seed);

  const { log, close: closeLog } = createLog(settings.logLevel);
  defer(closeLog);
  const checkers = startCheckers(settings);
  defer(checkers.close);
  // One change more, because a cursor is checked against the change that it names.
  const retention = { revisions: limits.revisions, changes: limits.feedChanges + 1, changesets: limits.changesets };
  const { store, outage } = await withOutageCopy(settings, log, (secret) =>
    openStore(settings.store, retention, log, secret),
  );
  defer(() => store.close());
  const rigIssuer = settings.rig ? await createRigIssuer() : undefined;
  const authenticator = await createAuthenticator({ auth, failedSignIns: limits.failedSignIns, rigIssuer, store, log });
  defer(() => authenticator.close());
  const delivery = createRecorder(store.sql, log, policy.isOwner);
  defer(() => delivery.close());
  const documents: Context = {
    usages: indexUsages(checkers.usages),
    policy,
    store,
    work: checkers.work,
    nodes: cachedNodes(checkers.work),
    rolls: cachedRolls(checkers.work, policy.phoneDomains),
    limits,
    delivery,
    outage,
    masters: settings.masterOwner === undefined ? undefined : mastersOf(settings.masterOwner),
    aliases: settings.compat.includes('profile-aliases'),
  };
  const { editions, ignoreFindings, schemas } = settings;
  const rules = [editions, ignoreFindings, schemas, settings.usages, limits.depth, limits.children];
  const fleet = startFleet(documents, { rules, ifLarge: checkers.ifLarge }, log);
  defer(() => fleet.close());
  let httpPort = settings.port;
  const ownRoot = (): string => (settings.publicUrl ?? localUrl(settings, httpPort)) + settings.root;
  if (httpPort) await plant(documents, seed, ownRoot());

  // Before HTTP, so that a server which calls itself ready takes subscriptions too.
  const sip = await startSip(settings, { documents, authenticator, log, tls, httpPort: () => httpPort });
  defer(() => sip?.close());

  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const app = createApp(
    {
      documents,
      fleet,
      authenticator,
      log,
      liveSubscriptions: sip?.countFor,
      closing: closing.signal,
      settings: { ...settings, open: !auth, loopbackOnly },
    },
    {
      tls,
      rig: rigIssuer && {
        issuer: rigIssuer,
        resetDocuments: (caller: Caller) => resetToSeed(documents, seed, caller, ownRoot()),
      },
      readings: sip?.readings ?? [],
    },
  );
  const listener = await listen(app, settings);
  httpPort = (app.server.address() as AddressInfo).port;
  defer(() => listener.close());
  defer(() => closing.abort());
  // The seed may name this server's port. No client knows one that the system chose until the start is over.
  if (!settings.port) await plant(documents, seed, ownRoot());
  sip?.resume();

  return {
    url: listener.url,
    xcapRoot: listener.url + settings.root,
    sipPort: sip?.port,
    sipTlsPort: sip?.tlsPort,
    async reload() {
      await authenticator.reload();
      try {
        if (settings.tls && app.server instanceof TlsServer) {
          const renewed = readTls(settings.tls);
          app.server.setSecureContext(renewed);
          sip?.setTls(renewed);
        }
        log.info('reloaded');
      } catch (error) {
        log.error({ cause: messageOf(error) }, 'certificates not reloaded');
      }
    },
  };
}
