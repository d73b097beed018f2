import type { Origin, Remark } from './upload-files.js';
import type { UploadProblem } from './upload-result.js';

const LISTED = 1000;

/** Counts an upload's problems or its notes, and keeps those of the first rows. */
export class Remarks {
  #kept: Remark[] = [];
  #count = 0;

  get count(): number {
    return this.#count;
  }

  add(remark: Remark): void {
    this.#count++;
    if (this.#kept.push(remark) >= 2 * LISTED) this.#cut();
  }

  first(): UploadProblem[] {
    this.#cut();
    return this.#kept.map((remark) => ({ source: sourceOf(remark), message: remark.message }));
  }

  #cut(): void {
    this.#kept = this.#kept.sort((a, b) => (a.row ?? 0) - (b.row ?? 0)).slice(0, LISTED);
  }
}

export function sourceOf({ file, row, line }: Origin & Pick<Remark, 'line'>): string {
  return file + (row ? `, row ${row}` : line ? `, line ${line}` : '');
}
