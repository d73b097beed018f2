import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Logger } from 'pino';
import type { Authenticator } from '../access/authenticator.js';
import type { Caller } from '../access/caller.js';
import type { AuthSettings } from '../access/settings.js';
import type { Context } from '../documents/context.js';
import type { Fleet } from '../fleet/fleet.js';

export type Tolerance = 'profile-aliases' | 'any-content-type' | 'bare-attribute-values';

export interface HttpSettings {
  /** Without a trailing slash, so empty for `/`. */
  readonly root: string;
  readonly publicUrl?: string | undefined;
  /** Its location. */
  readonly store: string;
  readonly compat: readonly Tolerance[];
  readonly strict: boolean;
  /** Everyone is an administrator. */
  readonly open: boolean;
  readonly auth?: AuthSettings | undefined;
  readonly loopbackOnly: boolean;
  readonly limits: {
    readonly uriLength: number;
    readonly requestSeconds: number;
    readonly batchBytes: number;
    readonly batchDocuments: number;
  };
}

export interface HttpContext {
  readonly documents: Context;
  readonly fleet: Fleet;
  /** How many this caller may know of, if that can be told. Absent on a node without SIP. */
  readonly liveSubscriptions?: ((caller: Caller) => Promise<number | undefined>) | undefined;
  readonly authenticator: Authenticator;
  readonly settings: HttpSettings;
  readonly log: Logger;
  /** Aborts when the server begins to shut down. */
  readonly closing: AbortSignal;
}

/** The label in the metrics. `health` and `console` need no credentials, and `health` answers to any host name. */
type Area = 'xcap' | 'api' | 'console' | 'health' | 'metrics';

/** What XCAP needs of a request, which need not have come through Fastify. */
export type Incoming = Pick<
  FastifyRequest,
  'raw' | 'method' | 'url' | 'headers' | 'socket' | 'protocol' | 'area' | 'caller' | 'peer'
>;

export type Outgoing = Pick<FastifyReply, 'raw'>;

declare module 'fastify' {
  interface FastifyRequest {
    area: Area;
    /** Anonymous until identified. */
    caller: Caller;
    /** The address that the request came from. */
    peer: string | undefined;
  }

  interface FastifyContextConfig {
    area?: Area;
  }
}
