import { inferred, interior, ITEM, leaf } from '../node.js';
import { BOOLEAN, TOKEN } from '../values.js';
import { COMMON } from './common.js';
import { REQUIRED } from './entries.js';
import { OFF_NETWORK, ON_NETWORK } from './networks.js';

export const PROFILE = interior(ITEM, '5', { ...REQUIRED, at: '.' }, [COMMON, ON_NETWORK, OFF_NETWORK]);

/**
 * TS 24.483 §5.2, and the nodes that TS 24.484 §8.3.2.7 names. Import writes in the order of the rows, so where a
 * profile's schema has a sequence, they follow it.
 */
export const TABLE = interior(ITEM, '', { ...REQUIRED, occurrence: 'OneOrMore' }, [
  inferred(leaf('Name', '3', TOKEN, { at: 'Name' })),
  PROFILE,
  leaf('Status', '59', BOOLEAN, { at: 'Status', filler: 'true' }),
]);
