import type { XmlElement } from '../../xml/tree.js';

/** A finding of a configuration or a group document, as the catalogue lists it. */
export interface FindingRow {
  /** Stable: settings and programs refer to it. */
  readonly id: string;
  readonly title: string;
  readonly cure: string;
  readonly clause: string;
}

/** Raises the finding at an element. The message says what is wrong; the rule's cure follows it. */
export type Raise = (element: XmlElement, message: string) => void;

export interface Rule extends FindingRow {
  readonly check: (root: XmlElement, raise: Raise) => void;
}

/** What the settings say of findings. */
export interface Strictness {
  readonly strict?: boolean | undefined;
  readonly ignoreFindings?: readonly string[] | undefined;
}
