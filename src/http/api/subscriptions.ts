import { z } from 'zod';
import { countSubscriptions, listSubscriptions } from '../../documents/subscriptions/live.js';
import { json, operation } from './operation.js';

const RESOURCES_SHOWN = 10;

const subscriptionPage = z.object({
  total: z.int(),
  items: z.array(
    z.object({
      subscriber: z.string(),
      resources: z.array(z.string()).describe(`The first ${RESOURCES_SHOWN} entries, as the subscriber spelled them`),
      expires: z.iso.datetime(),
    }),
  ),
});

export type SubscriptionPage = z.output<typeof subscriptionPage>;

export const subscriptionsOperation = operation({
  method: 'GET',
  path: '/subscriptions',
  summary: 'The SIP subscriptions of all nodes, by subscriber',
  access: 'read',
  query: z.strictObject({
    offset: z.coerce.number().pipe(z.int().min(0)).default(0),
    limit: z.coerce.number().pipe(z.int().min(1).max(1000)).default(50),
  }),
  gives: json(subscriptionPage),
  async handle({ documents, caller, query }): Promise<SubscriptionPage> {
    const [total, page] = await Promise.all([
      countSubscriptions(documents, caller),
      listSubscriptions(documents, caller, query),
    ]);
    const items = page.map(({ subscriber, entries, expires }) => {
      return { subscriber, resources: entries.slice(0, RESOURCES_SHOWN), expires: new Date(expires).toISOString() };
    });
    return { total, items };
  },
});
