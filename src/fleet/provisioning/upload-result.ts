export interface UploadProblem {
  /** Such as `alice.xml, line 7` or `staff.csv, row 7`. */
  readonly source: string;
  readonly message: string;
}

export interface UploadedDocument {
  readonly source: string;
  readonly document: string;
  readonly effect: 'created' | 'changed' | 'unchanged';
  readonly findings: readonly { readonly id: string; readonly message: string }[];
}

/** What an upload did, or would do. */
export interface Upload {
  readonly stored: boolean;
  /** `null` if nothing was stored, or nothing changed. */
  readonly changeset: number | null;
  /** `refused` counts rows and files; `withFindings` the documents that have any. */
  readonly counts: Readonly<Record<'created' | 'changed' | 'unchanged' | 'refused' | 'withFindings', number>>;
  /** The first of those that are not refused; those with findings come first. */
  readonly documents: readonly UploadedDocument[];
  /** The first of all that keep the upload from being stored. */
  readonly problems: readonly UploadProblem[];
  /** The first of what was guessed or passed over, such as a code page or a title. */
  readonly notes: readonly UploadProblem[];
  /** Of all notes, listed or not. */
  readonly noteCount: number;
}
