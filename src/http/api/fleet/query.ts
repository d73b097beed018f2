import { z } from 'zod';

export const changesetNumber = z.coerce.number().int().min(0).describe('The number of a changeset');

export const limit = z.coerce.number().int().min(0).max(1000).default(50);
export const paging = { offset: z.coerce.number().int().min(0).default(0), limit };
