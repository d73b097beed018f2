import type { ProfileEdit } from '../mc/profile/edits/edit.js';

/** A stored text with its tag, which is `null` where there is no document. */
export interface Version {
  readonly xml: string;
  readonly etag: string | null;
}

export interface Draft {
  readonly xml: string;
  /** What the draft began from, and so the only thing that a save may replace. */
  readonly base: Version;
  /** The steps from `base`, unless the text was typed. */
  readonly edits?: readonly ProfileEdit[];
}

/** The unsaved changes of each document. They last as long as the page, wherever its links lead. */
export class Drafts {
  onChange: (() => void) | undefined;
  readonly #byDocument = new Map<string, Draft>();

  get documents(): string[] {
    return [...this.#byDocument.keys()];
  }

  get(document: string): Draft | undefined {
    return this.#byDocument.get(document);
  }

  set(document: string, draft: Draft | undefined): void {
    if (draft && draft.xml !== draft.base.xml) this.#byDocument.set(document, draft);
    else this.#byDocument.delete(document);
    this.onChange?.();
  }
}
