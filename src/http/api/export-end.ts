import { z } from 'zod';

/** The last line of an export or a batch with `end=true`. Without it, one that a proxy has cut short can look whole. */
export const endLine = z.strictObject({
  end: z.literal(true),
  documents: z.int().describe('The number of documents before this line'),
});

export type EndLine = z.infer<typeof endLine>;
