import type { VNode } from 'preact';
import { counted } from '../words.js';

const MOST_LINES = 500;

/** A unified diff, without its file header. */
export function Diff({ diff }: { diff: string }): VNode {
  const all = diff.trimEnd().split(/\r?\n/);
  const lines = all.slice(
    Math.max(
      0,
      all.findIndex((line) => line.startsWith('@@')),
    ),
  );
  return (
    <div class="diff">
      {lines.slice(0, MOST_LINES).map((line) => {
        if (line.startsWith('+')) return <ins>{line}</ins>;
        if (line.startsWith('-')) return <del>{line}</del>;
        const number = /^@@ -\S+ \+(\d+)/.exec(line)?.[1];
        return number ? <div class="place">Line {Math.max(1, Number(number))}</div> : <div>{line}</div>;
      })}
      {lines.length > MOST_LINES && <div class="place">{counted(lines.length - MOST_LINES, 'more line')}</div>}
    </div>
  );
}
