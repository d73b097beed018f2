const NEWLINE = 0x0a;

export interface LineSplitter {
  push(chunk: Buffer): void;
  /** What has come since the last newline. */
  rest(): Buffer;
}

/**
 * Hands `take` each line of NDJSON as it arrives, and `watch` the length of one that has not ended yet. Unlike readline,
 * it ends a line at nothing but a newline.
 */
export function splitLines(take: (line: Buffer) => void, watch?: (length: number) => void): LineSplitter {
  const partial: Buffer[] = [];
  let length = 0;
  const rest = (): Buffer => Buffer.concat(partial.splice(0));
  return {
    push(chunk) {
      let start = 0;
      for (let end; (end = chunk.indexOf(NEWLINE, start)) >= 0; start = end + 1) {
        partial.push(chunk.subarray(start, end));
        take(rest());
      }
      partial.push(chunk.subarray(start));
      watch?.((length = (start > 0 ? 0 : length) + chunk.length - start));
    },
    rest,
  };
}
