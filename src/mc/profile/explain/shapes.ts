import { elementsOf, type XmlElement } from '../../../xml/tree.js';
import { toInteger } from '../model/profile.js';
import type { Point, Shape } from './explanation.js';
import type { Reader } from './reader.js';

const HALF = 2 ** 23;

/** A `<PolygonArea>` or an `<EllipsoidArcArea>`. Nothing, and no value taken, if one of its numbers is wrong. */
export function shapeOf(reader: Reader, area: XmlElement): Shape | undefined {
  const { profile } = reader;
  const used: XmlElement[] = [];
  const number = (parent: XmlElement, name: string, most: number): number => {
    const value = toInteger(profile.value(name, parent)) ?? NaN;
    used.push(...profile.below(parent, name).slice(0, 1));
    return value >= 0 && value <= most ? value : NaN;
  };
  const point = (holder: XmlElement): Point =>
    pointOf(number(holder, 'Latitude', 2 * HALF - 1), number(holder, 'Longitude', 2 * HALF - 1));
  const isReal = ({ latitude, longitude }: Point): boolean => !Number.isNaN(latitude + longitude);

  const [center] = profile.below(area, 'Center');
  // TS 23.032 §6: an arc's radius counts steps of 5 m, and its angles steps of 2°.
  const shape: Shape = center
    ? {
        type: 'arc',
        center: point(profile.below(center, 'Corner')[0] ?? center),
        radiusMetres: 5 * number(area, 'Radius', Number.MAX_SAFE_INTEGER),
        offsetAngle: 2 * number(area, 'OffsetAngle', 255),
        includedAngle: 2 * (number(area, 'IncludedAngle', 255) + 1),
      }
    : { type: 'polygon', corners: profile.below(area, 'Corner').map(point) };
  const isSound =
    shape.type === 'arc'
      ? isReal(shape.center) && !Number.isNaN(shape.radiusMetres + shape.offsetAngle + shape.includedAngle)
      : shape.corners.length >= 3 && shape.corners.every(isReal);
  if (!isSound) return undefined;
  for (const element of used) reader.take(element);
  return shape;
}

/** The numbers of a shape that cannot be read, as they are written. */
export function writtenShape(reader: Reader, area: XmlElement): string {
  return elementsOf(area)
    .filter((element) => element !== area && element.children.length === 0 && !reader.isShown(element))
    .map((element) => `${element.local} ${reader.take(element)}`)
    .join(', ');
}

// TS 23.032 §6.1: 24 bits each; the latitude has a sign bit, and the longitude is in two's complement.
function pointOf(latitude: number, longitude: number): Point {
  const rounded = (degrees: number): number => Number(degrees.toFixed(5));
  return {
    latitude: rounded(((latitude < HALF ? latitude : HALF - latitude) * 90) / HALF),
    longitude: rounded(((longitude < HALF ? longitude : longitude - 2 * HALF) * 180) / HALF),
  };
}
