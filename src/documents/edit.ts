import { Denied } from '../access/denied.js';
import type { Finding } from '../mc/verdict.js';
import type { NewChangeset } from '../store/store.js';
import type { Address } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import type { Precondition } from '../xcap/precondition.js';
import { Refusal } from '../xcap/refusal.js';
import type { NodeSelector } from '../xcap/selector.js';
import type { Parked } from '../runtime/spool.js';

export interface Edit {
  readonly address: Address;
  /** Absent for the whole document. */
  readonly selector?: NodeSelector | undefined;
  /** Absent to delete. */
  readonly body?: Buffer | Parked | undefined;
  readonly precondition?: Precondition | undefined;
}

export interface WriteOptions {
  /** What history calls these revisions; by default, what was done to each document. */
  readonly action?: string | undefined;
  /** Judges the edits and stores nothing. */
  readonly dryRun?: boolean | undefined;
  /** Records what is stored as one changeset, in the same commit. */
  readonly changeset?: NewChangeset | undefined;
  /** Until the commit begins, ends the write with the signal's reason, and nothing is stored. */
  readonly signal?: AbortSignal | undefined;
  /** Told how many of the collections have been judged. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

export interface Outcome {
  /** Of the node for an edit of a node, else of the document. */
  readonly effect: 'created' | 'changed' | 'unchanged' | 'deleted';
  /** The document's tag after all the edits; absent if it is gone, and for what a dry run would change. */
  readonly etag: string | undefined;
  /** The first of the document's findings, for the first 200 documents that have any; `findingCount` counts all. */
  readonly findings: readonly Finding[];
  readonly findingIds: readonly string[];
  readonly findingCount: number;
}

export type EditError = Conflict | Refusal | Denied;

export interface Failure {
  /** In the list of edits. */
  readonly index: number;
  readonly address: Address;
  readonly error: EditError;
}

/** A list of edits was refused, for these reasons, and nothing was stored. */
export class EditsRefused extends Error {
  override readonly name = 'EditsRefused';

  constructor(readonly failures: readonly Failure[]) {
    super(failures[0]?.error.message);
  }
}

export function isEditError(error: unknown): error is EditError {
  return error instanceof Conflict || error instanceof Refusal || error instanceof Denied;
}
