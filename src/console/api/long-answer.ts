import type { Line, ObstacleJson, ProgressJson, RefusalJson } from '../../http/api/fleet/shapes.js';
import { linesOf } from './lines.js';
import { RequestRefused } from './request.js';

/** Work on many profiles that the server turned down, with what stood in its way. */
export class Obstructed extends Error {
  override readonly name = 'Obstructed';

  constructor(
    message: string,
    readonly obstacles: readonly ObstacleJson[],
  ) {
    super(message);
  }
}

export interface Listeners {
  readonly onProgress?: ((progress: ProgressJson) => void) | undefined;
  readonly onData?: (base64: string) => void;
}

/** Throws if the answer ends before its result, so that a part is never taken for the whole. */
export async function resultOf<Result>(response: Response, { onProgress, onData }: Listeners): Promise<Result> {
  let cause: unknown;
  try {
    for await (const lines of linesOf(response)) {
      for (const text of lines.filter(Boolean)) {
        const line = JSON.parse(text) as Line<Result>;
        if ('result' in line) return line.result;
        if ('refused' in line) throw errorOf(line.refused);
        if ('progress' in line) onProgress?.(line.progress);
        else onData?.(line.data);
      }
    }
  } catch (error) {
    if (error instanceof Obstructed || error instanceof RequestRefused) throw error;
    cause = error;
  }
  throw new Error("The server's answer was cut off. Try again.", { cause });
}

// A failure of the server is no verdict on the work, and may have come after the commit.
function errorOf({ status, message, obstacles }: RefusalJson): Error {
  return status < 500 ? new Obstructed(message, obstacles) : new RequestRefused(status, message);
}
