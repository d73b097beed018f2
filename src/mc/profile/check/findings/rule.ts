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
  /** `documentName` is absent for a file that is checked offline. */
  readonly check: (profile: Profile, raise: Raise, documentName: string | undefined) => void;
}

const cite = ({ clause, secondHand }: Edition, part: number, item = ''): string =>
  secondHand
    ? `TS 24.484 §${clause}.${part} of other releases (second-hand)`
    : `TS 24.484 §${clause}.${part} ${item}`.trim();

export const structure = (edition: Edition, item?: string): string => cite(edition, 1, item);
export const semantics = (edition: Edition): string => cite(edition, 7);
