import type { XmlElement } from '../../../../xml/tree.js';
import type { Edition } from '../../editions/editions.js';
import type { Profile } from '../../model/profile.js';

/** Raises the finding at an element. The message says what is wrong, then the cure. */
export type Raise = (element: XmlElement, message: string) => void;

export interface FindingKind {
  /** Stable: settings and programs refer to it. */
  readonly id: string;
  readonly clause: (edition: Edition) => string;
}

export type Report = (kind: FindingKind, ...raised: Parameters<Raise>) => void;

export interface CrossCheck extends FindingKind {
  /** When it is raised, for the manual. */
  readonly summary: string;
  /** `documentName` is absent for a file that is checked offline. */
  readonly check: (profile: Profile, raise: Raise, documentName: string | undefined) => void;
}

export const structure = ({ clause }: Edition): string => `TS 24.484 §${clause}.1`;
export const semantics = ({ clause }: Edition): string => `TS 24.484 §${clause}.7`;
