import type { FastifyReply } from 'fastify';
import type { Context } from '../documents/context.js';
import { evenInOutage, type Outage } from '../documents/outage/reads.js';
import type { Reading } from './metrics.js';

/** Any answer from the outage copy, a refusal too, has its `Age` (RFC 9111 §5.1). */
export function readEvenInOutage<Result>(
  documents: Context,
  reply: FastifyReply,
  read: (documents: Context) => Promise<Result>,
): Promise<Result> {
  return evenInOutage(documents, read, (age) => reply.raw.setHeader('age', age));
}

export function outageReadings(outage: Outage): Reading[] {
  return [
    {
      name: 'xdms_outage_copy_age_seconds',
      help: 'Time since the outage copy was last known to lack nothing; NaN until it is whole',
      read: () => outage.age(),
    },
    {
      name: 'xdms_outage_reads_total',
      help: 'Reads that the database could not answer: served from the outage copy, or refused',
      label: 'outcome',
      counts: () => outage.reads,
    },
  ];
}
