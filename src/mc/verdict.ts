import type { Rejection } from '../xcap/verdict.js';

/** Something that the standard asks of a document, or that looks like a mistake, but that does not refuse it. */
export interface Finding {
  readonly id: string;
  readonly line: number;
  /** A node selector that needs no `xmlns()`. */
  readonly selector: string;
  readonly clause: string;
  readonly message: string;
}

/** What is kept beside a document, so that search and the rules across a collection need not parse it. */
export interface Summary {
  readonly edition?: string;
  readonly user?: string;
  readonly displayName?: string;
  readonly aliases?: readonly string[];
  readonly organisation?: string;
  readonly groups?: readonly { readonly uri: string; readonly name?: string }[];
  readonly profileName?: string;
  readonly index?: number;
  readonly enabled?: boolean;
  readonly preselected?: boolean;
  /** The groups that an emergency call or alert goes to. */
  readonly emergencyGroups?: readonly string[];
  /** The distinct ids of all its findings. */
  readonly findings?: readonly string[];
  /** Of a group document. */
  readonly groupId?: string;
}

export interface Acceptance {
  readonly valid: true;
  readonly summary: Summary;
  /** The first of them; `findingCount` counts all. */
  readonly findings: readonly Finding[];
  readonly findingCount: number;
}

/** With a `summary`, a document that is stored with these faults can still be listed and edited. */
export interface Faulty extends Rejection {
  readonly summary?: Summary;
  /** One key for each reason, listed or not. It stays the same when the reason moves to another line. */
  readonly faults?: readonly string[];
  /** The first of them, with each error as one of the id `invalid`; `findingCount` counts all. */
  readonly findings?: readonly Finding[];
  readonly findingCount?: number;
}

export type Verdict = Acceptance | Faulty;
