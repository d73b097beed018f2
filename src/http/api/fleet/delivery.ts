import { z } from 'zod';
import { allDeliveries, deliveryPage, type Subject } from '../../../fleet/delivery.js';
import { Refusal } from '../../../xcap/refusal.js';
import { parseAddress } from '../../../xcap/uri.js';
import { json, operation, type Operation } from '../operation.js';
import { documentField, NDJSON } from '../shapes.js';
import { answerWithAll } from './long-answer.js';
import { changesetNumber, paging } from './query.js';
import * as shapes from './shapes.js';

const subject = z.strictObject({ changeset: changesetNumber.optional(), document: documentField.optional() });

export const deliveryOperations: readonly Operation[] = [
  operation({
    method: 'GET',
    path: '/fleet/delivery',
    summary:
      'How far a document, or the profiles of a changeset, have come to their owners. A fetch does not prove that the radio applied it',
    access: 'read',
    query: subject.extend({ state: z.enum(shapes.DELIVERY_STATES).optional(), ...paging }),
    gives: json(shapes.deliveryPage),
    handle: ({ context, caller, query }) => deliveryPage(context.fleet, caller, subjectOf(query), query),
  }),
  operation({
    method: 'GET',
    path: '/fleet/delivery/all',
    summary: 'The same for all the profiles of a changeset in one answer',
    access: 'read',
    query: subject,
    gives: { type: NDJSON, schema: shapes.listingLineOf(shapes.delivery) },
    handle: (call) => answerWithAll(call, allDeliveries(call.context.fleet, call.caller, subjectOf(call.query))),
  }),
];

function subjectOf({ changeset, document }: z.output<typeof subject>): Subject {
  if (changeset !== undefined && document === undefined) return changeset;
  if (changeset === undefined && document !== undefined) return parseAddress(document);
  throw new Refusal('malformed', 'Give either changeset or document.');
}
