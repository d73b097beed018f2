import type { VNode } from 'preact';
import type { ExplainedArea, Point, Shape } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { HEIGHT, planOf, WIDTH } from './plan.js';

export function Areas({ areas }: { areas: readonly ExplainedArea[] }): VNode {
  return (
    <Card title="Location areas">
      {[...Map.groupBy(areas, ({ effect, subject }) => `${effect} ${subject}`)].map(([action, own]) => (
        <Figure key={action} action={action} areas={own} />
      ))}
    </Card>
  );
}

function Figure({ action, areas }: { action: string; areas: readonly ExplainedArea[] }): VNode | null {
  const [first, ...others] = areas.map(({ shape }) => shape);
  if (!first) return null;
  const { outlines, scale } = planOf([first, ...others]);
  return (
    <figure class="area">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`Where the device ${action}`}>
        {areas.map(({ on }, index) => (
          <polygon class={on} points={outlines[index]} />
        ))}
        <path d={`M12 ${HEIGHT - 16}v4h${scale.length}v-4`} />
        <text x={12} y={HEIGHT - 22}>
          {distance(scale.metres)}
        </text>
        <text x={WIDTH - 12} y={20} text-anchor="end">
          N ↑
        </text>
      </svg>
      <figcaption>
        {areas.map(({ on, shape, conditions }) => (
          <p class={on}>
            On {on === 'enter' ? 'entering' : 'leaving'}, the device {[action, ...conditions].join(', ')}
            <small>{shapeInWords(shape)}</small>
          </p>
        ))}
      </figcaption>
    </figure>
  );
}

function distance(metres: number): string {
  return metres < 1000 ? `${metres} m` : `${metres / 1000} km`;
}

function shapeInWords(shape: Shape): string {
  if (shape.type === 'polygon') return `${shape.corners.length} corners: ${shape.corners.map(placeInWords).join('; ')}`;
  const { includedAngle, offsetAngle, radiusMetres, center } = shape;
  const kind = includedAngle < 360 ? `Sector of ${includedAngle}° from the bearing ${offsetAngle}°` : 'Circle';
  return `${kind}, ${distance(radiusMetres)} around ${placeInWords(center)}`;
}

function placeInWords({ latitude, longitude }: Point): string {
  const degrees = (angle: number): string => `${Number(Math.abs(angle).toFixed(5))}°\u00a0`;
  return `${degrees(latitude)}${latitude < 0 ? 'S' : 'N'}, ${degrees(longitude)}${longitude < 0 ? 'W' : 'E'}`;
}
