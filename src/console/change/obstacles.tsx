import type { VNode } from 'preact';
import type { ObstacleJson } from '../../http/api/fleet/shapes.js';
import { documentInWords, figure, sentence } from '../words.js';
import { linkTo } from '../route.js';

const MOST = 100;

/** The profiles that stand in the way of a change, each with the cause. */
export function Obstacles({ obstacles }: { obstacles: readonly ObstacleJson[] }): VNode | null {
  if (obstacles.length === 0) return null;
  return (
    <ul class="rows scrolls" aria-label="Documents concerned" tabIndex={0}>
      {obstacles.slice(0, MOST).map(({ subject, kind, message }) => (
        <li>
          <div>
            {kind === 'unknown' ? subject : <a href={linkTo({ document: subject })}>{documentInWords(subject)}</a>}
            <small>{sentence(message)}</small>
          </div>
        </li>
      ))}
      {obstacles.length > MOST && <li class="quiet">and {figure(obstacles.length - MOST)} more</li>}
    </ul>
  );
}
