import { isIP } from 'node:net';
import { z } from 'zod';

export const count = (fallback: number): z.ZodDefault<z.ZodInt> => z.int().min(1).default(fallback);

export const seconds = (fallback: number): z.ZodDefault<z.ZodNumber> =>
  z.number().positive().max(2_000_000).default(fallback);

export const filePath = z.string().min(1);

export const httpUrl = z.url({ protocol: /^https?$/, error: 'give an http:// or https:// URL' });

export const addressRange = z.string().refine((range) => {
  const [, address = '', prefix = '0'] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  return isIP(address) > 0 && Number(prefix) <= (isIP(address) === 4 ? 32 : 128);
}, 'give an IP address or a range such as 10.0.0.0/8');
