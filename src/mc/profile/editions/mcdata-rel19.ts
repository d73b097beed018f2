import { edition } from './edition.js';
import { mcdataRel17 } from './mcdata-rel17.js';

const { groups, routes, places, defaults, shalls } = mcdataRel17;

/** It has a place for all that Rel-17 has, with one spelling each, and IDs without an `<entry>` around them. */
export const mcdataRel19 = edition({
  service: 'mcdata',
  name: 'rel19',
  clause: '10.3.2',
  secondHand: true,
  hints: ['LocationUserProfileURI', 'MigratablePartnerMCDataSystemInfo'],
  groups,
  routes,
  places,
  defaults,
  shalls,
});
