import { inferred, interior, ITEM, leaf, type NodeRule } from '../node.js';
import { BOOLEAN, integer } from '../values.js';

// TS 24.484 names only the criteria as nodes. Those within them take the names of the profile's elements.
const number = (name: string, most?: number): NodeRule => leaf(name, '', integer(0, most), { at: name });

const point = [number('Longitude', 0xffffff), number('Latitude', 0xffffff)];

const shapes = [
  interior('PolygonArea', '', { at: 'PolygonArea', excludes: ['EllipsoidArcArea'] }, [
    interior('Corner', '', {}, [interior(ITEM, '', { at: 'Corner' }, point)]),
  ]),
  interior('EllipsoidArcArea', '', { at: 'EllipsoidArcArea' }, [
    interior('Center', '', { at: 'Center' }, point),
    number('Radius'),
    number('OffsetAngle', 255),
    number('IncludedAngle', 255),
  ]),
];

// From Rel-17 on, the criteria stand in a rule.
function criteria(name: string, clause: string, rule: string): NodeRule {
  const areas = (crossing: string): NodeRule => {
    const places = { at: `anyExt/${name}/${crossing}`, orAt: [`anyExt/${rule}/ListOfLocationCriteria/${crossing}`] };
    return interior(crossing, '', {}, [interior(ITEM, '', places, shapes)]);
  };
  return interior(name, clause, {}, [areas('EnterSpecificArea'), areas('ExitSpecificArea')]);
}

export const LOCATION_CRITERIA = [
  criteria('LocationCriteriaForAffiliation', '48W6A', 'RulesForAffiliation'),
  criteria('LocationCriteriaForDeAffiliation', '48W6B', 'RulesForDeaffiliation'),
  leaf('ManualDeAffiliationNotAllowedIfLocationCriteriaMet', '48W6C', BOOLEAN, {
    at: 'anyExt/manual-de-affiliation-not-allowed-if-location-criteria-met',
    orAt: ['anyExt/manual-deaffiliation-not-allowed-if-affiliation-rules-are-met'],
  }),
].map(inferred);
