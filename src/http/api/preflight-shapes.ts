import { z } from 'zod';
import { CLIENTS, STEPS } from '../../fleet/preflight/report.js';
import { SERVICES } from '../../mc/services.js';

const step = z.object({
  step: z.enum(STEPS),
  service: z.enum(SERVICES).nullable(),
  title: z.string(),
  status: z.enum(['ok', 'note', 'skipped', 'fail']),
  document: z.string().nullable().describe('What the client asks for, after the XCAP root'),
  stored: z.string().nullable().describe('The stored document behind the answer, such as a master'),
  remarks: z.array(z.object({ level: z.enum(['note', 'fail']), cause: z.string(), cure: z.string() })),
});

export const preflightReport = z.object({
  user: z.string(),
  device: z.string().nullable(),
  client: z.enum(CLIENTS).nullable(),
  ok: z.boolean().describe('No step fails'),
  steps: z.array(step),
});

export type Preflight = z.infer<typeof preflightReport>;
export type PreflightStep = z.infer<typeof step>;
