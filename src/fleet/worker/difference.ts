import { structuredPatch } from 'diff';
import { asBuffer } from '../../xml/encoding.js';

/** A body is absent where the document is. */
export interface Versions {
  readonly path: string;
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array | undefined;
}

// The time of a comparison grows with the square of the lines that differ.
const MOST_EDITS = 3000;
const MOST_LINES = 2000;
const LONG_LINE = 500;

/** A unified diff, for people to read. */
export function difference({ path, before, after }: Versions): string {
  const [old, next] = [textOf(before), textOf(after)];
  const patch = structuredPatch(path, path, old, next, '', '', { context: 3, maxEditLength: MOST_EDITS });
  const lines = patch?.hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldLines ? oldStart : 0},${oldLines} +${newLines ? newStart : 0},${newLines} @@`,
    ...lines.map((line) => line.replace(/\r$/, '')),
  ]) ?? [`\\ More than ${MOST_EDITS} lines differ`];
  const omitted = lines.splice(MOST_LINES).length;
  if (omitted > 0) lines.push(`\\ ${omitted} more lines`);
  return [`--- ${before ? path : '/dev/null'}`, `+++ ${after ? path : '/dev/null'}`, ...lines, ''].join('\n');
}

// In a document without line breaks, one changed value would show as the whole text twice.
function textOf(body: Uint8Array | undefined): string {
  const lines = body ? asBuffer(body).toString().split('\n') : [];
  return lines.map((line) => (line.length > LONG_LINE ? line.replaceAll('><', '>\n<') : line)).join('\n');
}
