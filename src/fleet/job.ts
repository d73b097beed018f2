import type { Spool } from '../runtime/spool.js';

export interface Progress {
  readonly step: 'selecting' | 'editing' | 'checking' | 'storing' | 'listing';
  readonly done: number;
  readonly total: number;
}

/** Tells how far a long job is. It throws once nobody waits for the job, which so ends before it stores anything. */
export type Report = (progress: Progress) => void;

/** What a job that writes is given. The spool stays open until its result has been sent. */
export interface Job {
  readonly report: Report;
  readonly spool: Spool;
}

/** Why one profile, or one named user, stands in the way. */
export interface Obstacle {
  readonly subject: string;
  readonly kind: 'failed' | 'emergency' | 'unknown' | 'changed' | 'not-kept';
  readonly message: string;
}

/** A change or an undo was refused, and nothing was stored. */
export class Obstructed extends Error {
  override readonly name = 'Obstructed';

  constructor(readonly obstacles: readonly Obstacle[]) {
    const { size } = new Set(obstacles.map(({ subject }) => subject));
    super(`Nothing was stored, because of ${size} ${size === 1 ? 'obstacle' : 'obstacles'}.`);
  }
}
