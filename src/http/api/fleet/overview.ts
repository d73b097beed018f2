import { requireStore } from '../../../documents/health.js';
import { figuresOf } from '../../../fleet/overview.js';
import { messageOf } from '../../../runtime/errors.js';
import { json, NO_QUERY, operation } from '../operation.js';
import * as shapes from './shapes.js';

export const overview = operation({
  method: 'GET',
  path: '/fleet',
  summary: 'The figures of the fleet, its newest changesets, and the state of the store',
  access: 'read',
  query: NO_QUERY,
  gives: json(shapes.overview),
  async handle({ context, documents, caller }): Promise<shapes.Overview> {
    const [figures, subscriptions = null, problem] = await Promise.all([
      figuresOf(context.fleet, caller),
      context.liveSubscriptions?.(caller),
      requireStore(documents).then(() => null, messageOf),
    ]);
    return { ...figures, subscriptions, store: { kind: kindOf(context.settings.store), problem } };
  },
});

function kindOf(location: string): shapes.Overview['store']['kind'] {
  return location === ':memory:' ? 'memory' : location.includes('://') ? 'postgres' : 'sqlite';
}
