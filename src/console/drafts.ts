import type { ProfileEdit } from '../mc/profile/edits/edit.js';
import { keep, recall } from './kept.js';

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
  /** What the server said of the last step. */
  readonly warnings?: readonly string[];
}

const DRAFTS = 'drafts';

/** The unsaved changes of each document. They last as long as the tab, through reloads and wherever its links lead. */
export class Drafts {
  onChange: (() => void) | undefined;
  /** The page is leaving for the identity server, which sends it back. */
  willReturn = false;
  /** False while the drafts are more than the browser keeps through a reload. */
  areKept = true;
  readonly #byDocument = new Map(recall(DRAFTS) as [string, Draft][] | undefined);

  get documents(): string[] {
    return [...this.#byDocument.keys()];
  }

  /** If the page went now. */
  get wouldBeLost(): boolean {
    return this.#byDocument.size > 0 && !(this.willReturn && this.areKept);
  }

  get(document: string): Draft | undefined {
    return this.#byDocument.get(document);
  }

  set(document: string, draft: Draft | undefined): void {
    if (draft && draft.xml !== draft.base.xml) {
      this.#byDocument.set(document, { ...draft, base: { xml: draft.base.xml, etag: draft.base.etag } });
    } else this.#byDocument.delete(document);
    this.#changed();
  }

  clear(): void {
    this.#byDocument.clear();
    this.#changed();
  }

  #changed(): void {
    this.areKept = keep(DRAFTS, this.#byDocument.size > 0 ? [...this.#byDocument] : undefined);
    this.onChange?.();
  }
}
