import type { XmlElement } from '../../../xml/tree.js';
import { entriesIn } from '../model/entries.js';
import { toInteger, type Profile } from '../model/profile.js';
import type { ExplainedArea, Point, Shape } from './explanation.js';

const EFFECTS: Readonly<Record<string, string>> = {
  LocationCriteriaForAffiliation: 'affiliates to',
  RulesForAffiliation: 'affiliates to',
  LocationCriteriaForDeAffiliation: 'leaves',
  RulesForDeaffiliation: 'leaves',
  LocationCriteriaForActivation: 'activates',
  LocationCriteriaForDeactivation: 'deactivates',
};

export function explainAreas(profile: Profile): ExplainedArea[] {
  return Object.entries(EFFECTS).flatMap(([name, effect]) =>
    profile.all(name).flatMap((criteria) => {
      const subject = subjectOf(profile, criteria);
      const lists = [criteria, ...profile.below(criteria, 'ListOfLocationCriteria')];
      const areas = (on: ExplainedArea['on'], path: string): ExplainedArea[] =>
        lists
          .flatMap((list) => profile.below(list, path))
          .flatMap((area) => shapeOf(profile, area) ?? [])
          .map((shape) => ({ subject, on, effect, shape }));
      return [...areas('enter', 'EnterSpecificArea'), ...areas('exit', 'ExitSpecificArea')];
    }),
  );
}

// The criteria stand in the <anyExt> of an entry, or of a group's own element.
function subjectOf(profile: Profile, criteria: XmlElement): string {
  const owner = criteria.parent?.parent ?? profile.root;
  const [entry] = entriesIn(profile, [owner, ...profile.below(owner, 'MC_-Group-ID')]);
  return entry?.name ?? entry?.uri ?? owner.local;
}

// TS 23.032 §6: an arc's radius counts steps of 5 m, and its angles steps of 2°.
function shapeOf(profile: Profile, area: XmlElement): Shape | undefined {
  const corners = profile.below(area, 'PolygonArea/Corner').map((corner) => pointOf(profile, corner));
  if (corners.length > 0) return { type: 'polygon', corners };
  const [center] = profile.below(area, 'EllipsoidArcArea/Center');
  const number = (name: string): number => toInteger(profile.value(`EllipsoidArcArea/${name}`, area)) ?? 0;
  return (
    center && {
      type: 'arc',
      center: pointOf(profile, profile.below(center, 'Corner')[0] ?? center),
      radiusMetres: 5 * number('Radius'),
      offsetAngle: 2 * number('OffsetAngle'),
      includedAngle: Math.min(360, 2 * (number('IncludedAngle') + 1)),
    }
  );
}

// TS 23.032 §6.1: 24 bits each; the latitude has a sign bit, and the longitude is in two's complement.
function pointOf(profile: Profile, point: XmlElement): Point {
  const [latitude = 0, longitude = 0] = ['Latitude', 'Longitude'].map((name) => toInteger(profile.value(name, point)));
  const half = 2 ** 23;
  const rounded = (degrees: number): number => Number(degrees.toFixed(5));
  return {
    latitude: rounded(((latitude < half ? latitude : half - latitude) * 90) / half),
    longitude: rounded(((longitude < half ? longitude : longitude - 2 * half) * 180) / half),
  };
}
