import type { VNode } from 'preact';
import type { ExplainedArea, Shape } from '../../mc/profile/explain/explanation.js';
import { Card } from '../controls/card.js';
import { anchorOf, HEIGHT, planOf, WIDTH } from './plan.js';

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
        {areas.map(({ on, shape }) => (
          <p class={on}>
            On {on === 'enter' ? 'entering' : 'leaving'}, the device {action}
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
  const { latitude, longitude } = anchorOf(shape);
  const degrees = (angle: number): string => `${Number(Math.abs(angle).toFixed(4))}°`;
  const place = `${degrees(latitude)} ${latitude < 0 ? 'S' : 'N'}, ${degrees(longitude)} ${longitude < 0 ? 'W' : 'E'}`;
  if (shape.type === 'polygon') return `${shape.corners.length} corners, the first at ${place}`;
  const kind = shape.includedAngle < 360 ? `Sector of ${shape.includedAngle}°` : 'Circle';
  return `${kind}, ${distance(shape.radiusMetres)} around ${place}`;
}
