import { clip } from '../../../xcap/conflict.js';
import type { XmlElement } from '../../../xml/tree.js';
import { holderOf } from '../model/extensions.js';
import type { ExplainedArea, Row, Shape } from './explanation.js';
import type { Reader } from './reader.js';
import { shapeOf, writtenShape } from './shapes.js';
import { partyInWords } from './words.js';

// Rel-16's text swaps the meanings of its two alias criteria; their names count.
const EFFECTS: Readonly<Record<string, string>> = {
  LocationCriteriaForAffiliation: 'affiliates to',
  FunctionalAliasCriteriaForAffiliation: 'affiliates to',
  RulesForAffiliation: 'affiliates to',
  LocationCriteriaForDeAffiliation: 'leaves',
  FunctionalAliasCriteriaForDeAffiliation: 'leaves',
  RulesForDeaffiliation: 'leaves',
  LocationCriteriaForActivation: 'activates',
  LocationCriteriaForDeactivation: 'deactivates',
};

const CROSSINGS = [
  ['enter', 'EnterSpecificArea'],
  ['exit', 'ExitSpecificArea'],
] as const;

/** What makes a radio join or leave a group, or take up an alias, by itself: areas, and rows for all else. */
export interface Triggers {
  readonly areas: ExplainedArea[];
  readonly rows: Row[];
}

export function explainTriggers(reader: Reader): Triggers {
  const triggers: Triggers = { areas: [], rows: [] };
  for (const [name, effect] of Object.entries(EFFECTS)) {
    for (const criteria of reader.all(name)) addTriggers(reader, criteria, effect, triggers);
  }
  return triggers;
}

// TS 24.484 §10.3.2.7: a rule holds when one of its location criteria does, and one of its aliases is active.
function addTriggers(reader: Reader, criteria: XmlElement, effect: string, { areas, rows }: Triggers): void {
  const subject = clip(subjectOf(reader, criteria));
  const label = `${effect.charAt(0).toUpperCase()}${effect.slice(1)} ${subject}`;
  const aliases = aliasesOf(reader, criteria);
  const whileActive = `only while the alias ${aliases} is active`;
  const lists = [criteria, ...reader.below(criteria, 'ListOfLocationCriteria')];
  const crossings = CROSSINGS.flatMap(([on, path]) =>
    lists.flatMap((list) => reader.below(list, path)).map((area) => ({ on, area })),
  );
  if (aliases && crossings.length === 0) rows.push({ label, value: `when the alias ${aliases} is activated` });
  // Each area repeats the aliases, so a long list is whole only here.
  else if (clip(whileActive) !== whileActive) rows.push({ label, value: whileActive });

  const ofRule = aliases ? [clip(whileActive)] : [];
  for (const { on, area } of crossings) {
    const crossing = on === 'enter' ? 'on entering' : 'on leaving';
    const ofArea = motionIn(reader, area);
    const forms = reader.below(area, 'PolygonArea', 'EllipsoidArcArea');
    if (forms.length === 0) {
      rows.push({ label, value: [`${crossing} an area without a shape`, ...ofArea, ...ofRule].join(', ') });
    }
    for (const form of forms) {
      const conditions = [...ofArea, ...motionIn(reader, form), ...ofRule];
      const shape = shapeOf(reader, form);
      if (shape) areas.push({ subject, on, effect, ...withinOneTurn(shape, conditions) });
      else {
        const unreadable = `${crossing} an area that CANNOT BE READ (${writtenShape(reader, form)})`;
        rows.push({ label, value: [unreadable, ...conditions].join(', ') });
      }
    }
  }
}

// The criteria stand in an entry, or in a group's own element.
function subjectOf(reader: Reader, criteria: XmlElement): string {
  const owner = holderOf(reader.profile, criteria);
  const [entry] = reader.entries([owner, ...reader.below(owner, 'MC_-Group-ID')]);
  return entry?.name ?? entry?.uri ?? owner.local;
}

// MCData's text gives the alias an element of its own, which may stand beside <uri-entry> or in its place.
function aliasesOf(reader: Reader, criteria: XmlElement): string {
  const entries = reader.below(criteria, 'entry', 'ListOfActiveFunctionalAliasCriteria/entry');
  const inWords = (entry: XmlElement): string => {
    const uris = new Set([reader.value('uri-entry', entry), reader.value('FunctionalAlias', entry)].filter(Boolean));
    return partyInWords({ uri: [...uris].join(' or '), name: reader.value('display-name', entry) ?? null });
  };
  return entries.map(inWords).join(' or ');
}

// TS 23.032 §8: km/h, and degrees clockwise from north.
function motionIn(reader: Reader, holder: XmlElement): string[] {
  const ranges = (name: string): string[] =>
    reader
      .parts([holder], name)
      .map((range) => ['Minimum', 'Maximum'].map((end) => reader.value(end + name, range) ?? '?').join(' to '));
  return [
    ...ranges('Speed').map((range) => `only at a speed of ${range} km/h`),
    ...ranges('Heading').map((range) => `only on a heading of ${range}°`),
  ];
}

// The schemas allow more steps than a circle has.
function withinOneTurn(shape: Shape, conditions: string[]): Pick<ExplainedArea, 'shape' | 'conditions'> {
  if (shape.type !== 'arc' || shape.includedAngle <= 360) return { shape, conditions };
  const remark = `its angle is given as ${shape.includedAngle}°, which a client may refuse`;
  return { shape: { ...shape, includedAngle: 360 }, conditions: [...conditions, remark] };
}
