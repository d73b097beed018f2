import type { Logger } from 'pino';
import type { Authenticator } from '../access/authenticator.js';
import type { Caller } from '../access/caller.js';
import type { Context } from '../documents/context.js';

export type Tolerance = 'profile-aliases' | 'any-content-type' | 'bare-attribute-values';

export interface HttpSettings {
  /** Without a trailing slash, so empty for `/`. */
  readonly root: string;
  readonly publicUrl?: string | undefined;
  readonly compat: readonly Tolerance[];
  readonly strict: boolean;
  /** Everyone is an administrator. */
  readonly open: boolean;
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
  readonly authenticator: Authenticator;
  readonly settings: HttpSettings;
  readonly log: Logger;
  /** Aborts when the server begins to shut down. */
  readonly closing: AbortSignal;
}

declare module 'fastify' {
  interface FastifyRequest {
    identified: Caller | undefined;
    /** Anonymous until identified. */
    readonly caller: Caller;
  }

  interface FastifyContextConfig {
    /** The label in the metrics. `health` and `console` need no credentials, and `health` answers to any host name. */
    area?: 'xcap' | 'api' | 'console' | 'health' | 'metrics';
  }
}
