import type { Point, Shape } from '../../mc/profile/explain/explanation.js';

export const [WIDTH, HEIGHT] = [400, 200];
const MARGIN = 22;
const METRES_PER_DEGREE = 111_320;

type Metres = readonly [east: number, north: number];

/** Shapes to one scale, with north up. */
export interface Plan {
  /** The `points` of an SVG polygon for each shape. */
  readonly outlines: readonly string[];
  readonly scale: { readonly metres: number; readonly length: number };
}

function anchorOf(shape: Shape): Point {
  return (shape.type === 'arc' ? shape.center : shape.corners[0]) ?? { latitude: 0, longitude: 0 };
}

export function planOf(shapes: readonly [Shape, ...Shape[]]): Plan {
  const outlines = shapes.map((shape) => outlineOf(shape, anchorOf(shapes[0])));
  const extent = (axis: 0 | 1): { middle: number; size: number } => {
    const values = outlines.flat().map((point) => point[axis]);
    const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
    return { middle: (least + most) / 2, size: Math.max(most - least, 10) };
  };
  const [x, y] = [extent(0), extent(1)];
  const zoom = Math.min((WIDTH - 2 * MARGIN) / x.size, (HEIGHT - 2 * MARGIN) / y.size);
  const place = ([east, north]: Metres): string =>
    `${(WIDTH / 2 + (east - x.middle) * zoom).toFixed(1)},${(HEIGHT / 2 - (north - y.middle) * zoom).toFixed(1)}`;
  const metres = roundedDown(WIDTH / 5 / zoom);
  return {
    outlines: outlines.map((outline) => outline.map(place).join(' ')),
    scale: { metres, length: metres * zoom },
  };
}

// Flat around the origin, which is close enough for the area of an incident or a district.
function outlineOf(shape: Shape, origin: Point): Metres[] {
  const project = ({ latitude, longitude }: Point): Metres => [
    (((longitude - origin.longitude + 540) % 360) - 180) * METRES_PER_DEGREE * Math.cos(radians(origin.latitude)),
    (latitude - origin.latitude) * METRES_PER_DEGREE,
  ];
  if (shape.type === 'polygon') return shape.corners.map(project);
  const { radiusMetres, offsetAngle, includedAngle } = shape;
  const [east, north] = project(shape.center);
  const rim = Array.from({ length: includedAngle / 2 + 1 }, (_, step): Metres => {
    const bearing = radians(offsetAngle + 2 * step);
    return [east + radiusMetres * Math.sin(bearing), north + radiusMetres * Math.cos(bearing)];
  });
  return includedAngle < 360 ? [[east, north], ...rim] : rim;
}

function radians(degrees: number): number {
  return (degrees * Math.PI) / 180;
}

function roundedDown(metres: number): number {
  const power = 10 ** Math.floor(Math.log10(metres));
  return power * ([5, 2].find((step) => step * power <= metres) ?? 1);
}
