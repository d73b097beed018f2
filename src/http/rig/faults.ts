import { z } from 'zod';

export const fault = z
  .strictObject({
    method: z.string().optional().describe('By default, any'),
    path: z
      .string()
      .default('')
      .describe('Text that the decoded path has to contain; by default, any XCAP request matches'),
    times: z.int().min(1).default(1).describe('How many of the next matching requests it meets'),
    delayMs: z
      .int()
      .min(0)
      .max(600_000)
      .optional()
      .describe('Waits; then drops, answers `status`, or goes on as usual'),
    status: z.int().min(200).max(599).optional(),
    body: z.string().optional().describe('The text that goes with `status`'),
    drop: z.boolean().optional().describe('Closes the connection without an answer'),
  })
  .refine(
    ({ delayMs, status, drop }) => delayMs !== undefined || status !== undefined || drop,
    'give a status, delayMs or drop',
  )
  .refine(({ status, drop }) => !(status && drop), 'give status or drop, not both');

export type Fault = z.output<typeof fault>;

/** Uses up one turn of the oldest fault that matches a request. */
export function takeFault(faults: Fault[], method: string, path: string): Fault | undefined {
  const found = faults.find(
    (one) => (one.method?.toUpperCase() ?? method) === method && decoded(path).includes(decoded(one.path)),
  );
  if (found && --found.times === 0) faults.splice(faults.indexOf(found), 1);
  return found;
}

// Clients differ in what they escape, and a script should match them all.
function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}
