import { within, type Edition } from './edition.js';

/** What functional aliases, affiliation rules and sign-in gained in every service after Rel-16. */
export const LATER_EXTENSIONS = [
  'RulesForAffiliation',
  'RulesForDeaffiliation',
  'LocationCriteriaForActivation',
  'LocationCriteriaForDeactivation',
  'LocationUserProfileURI',
  'user-max-simultaneous-authorizations',
];

/** TS 24.484 §10.3.2.7 gives these places. `groups` are the elements that stand for an on-network group. */
export function automationPlaces(...groups: string[]): Edition['places'] {
  return {
    ...within(['OnNetwork'], 'FunctionalAliasList', 'user-max-simultaneous-authorizations'),
    ...within(
      ['FunctionalAliasList/entry'],
      'LocationCriteriaForActivation',
      'LocationCriteriaForDeactivation',
      'manual-deactivation-not-allowed-if-location-criteria-met',
      'MaxSimultaneousEmergencyGroupCalls',
    ),
    ...within(
      groups,
      'RulesForAffiliation',
      'RulesForDeaffiliation',
      'manual-deaffiliation-not-allowed-if-affiliation-rules-are-met',
    ),
    // The published schemas let an area have a shape or an extension, so there these stand within the shape.
    ...within(['EnterSpecificArea', 'ExitSpecificArea', 'PolygonArea', 'EllipsoidArcArea'], 'Speed', 'Heading'),
  };
}
