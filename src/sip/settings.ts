import { isIP } from 'node:net';
import { z } from 'zod';
import { count, seconds } from '../runtime/setting-types.js';

const port = (lowest: number): z.ZodOptional<z.ZodInt> =>
  z.int(`give a port number from ${lowest} to 65535`).min(lowest).max(65_535).optional();

const limits = z.strictObject({
  messageBytes: count(65_535),
  notifyBytes: count(4 << 20),
  // Kamailio's tcp_rd_buf_size is 16,384, and each proxy adds headers for the next.
  proxiedBytes: count(15_000),
  entries: count(64),
  subscriptionsPerUser: count(32),
  subscriptionsPerServer: count(50_000),
  subscriptions: count(100_000),
  connections: count(20_000),
  idleSeconds: seconds(60),
});

export const sipSettings = z.strictObject({
  tlsPort: port(0),
  advertisedHost: z
    .string()
    .refine((host) => isIP(host) > 0 || /^[a-z\d][a-z\d.-]*$/i.test(host), 'give a host name or an IP address alone')
    .optional(),
  advertisedPort: port(1),
  advertisedTlsPort: port(1),
  // RFC 5875 §4.10
  notifyIntervalSeconds: z.number().min(0).max(3600).default(5),
  maxExpiresSeconds: z.int().min(1).max(2_000_000).default(3600),
  // RFC 3261 §17.1.1.1: T1
  roundTripSeconds: z.number().min(0.001).max(60).default(0.5),
  limits: limits.prefault({}),
});

export type SipSettings = z.output<typeof sipSettings>;
export type SipLimits = SipSettings['limits'];
