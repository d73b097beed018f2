import type { Usage } from '../mc/usage.js';
import type { Finding, Summary } from '../mc/verdict.js';
import type { NewChangeset, Update } from '../store/store.js';
import type { Address } from '../xcap/address.js';
import type { Draft } from './draft.js';
import type { Outcome } from './edit.js';
import { bytesOf, type Parked, type Spool } from './spool.js';

/** What the rules across collections ask of a summary. */
export type Claims = Pick<Summary, 'organisation' | 'groupId'>;

/** The same for all the documents of a write. */
export interface Occasion {
  readonly author: string;
  readonly action: string | undefined;
  readonly changeset: NewChangeset | undefined;
  /** Absent for a small write. */
  readonly spool: Spool | undefined;
}

export interface Applied {
  /** In the list of edits. */
  readonly index: number;
  readonly document: Decided;
  readonly effect: Outcome['effect'];
}

const NONE: readonly never[] = [];
const claimsOf = ({ organisation, groupId }: Summary): Claims => ({ organisation, groupId });

/** All that is kept of a draft until the commit. It is little, since a write may have 100,000 of them. */
export class Decided implements Update {
  readonly address: Address;
  readonly usage: Usage;
  readonly action: string;
  readonly changes: boolean;
  /** Each is absent where the document is. */
  readonly before: Claims | undefined;
  readonly after: Claims | undefined;
  readonly findings: readonly Finding[];
  readonly findingIds: readonly string[];
  readonly findingCount: number;
  /** The stored tag of a document that does not change, and after the commit the new one. */
  etag: string | undefined;
  readonly #body: Buffer | Parked | undefined;
  readonly #hash: string;
  readonly #summary: Summary | Parked;

  constructor(
    draft: Draft,
    private readonly occasion: Occasion,
    listsFindings: boolean,
  ) {
    const { content, stored, collectionFindings, changes } = draft;
    const { summary = {}, findings = NONE, findingCount = 0 } = content?.verdict ?? {};
    this.address = draft.address;
    this.usage = draft.usage;
    this.action = occasion.action ?? draft.action;
    this.changes = changes;
    this.before = stored && claimsOf(stored.summary);
    this.after = content && claimsOf(summary);
    this.findingCount = collectionFindings.length + findingCount;
    const all = this.findingCount > 0 ? [...collectionFindings, ...findings] : NONE;
    this.findings = listsFindings ? all : NONE;
    this.findingIds = all.length > 0 ? [...new Set(all.map(({ id }) => id))] : NONE;
    this.etag = changes ? undefined : stored?.etag;
    this.#body = changes ? content?.body : undefined;
    this.#hash = content?.hash ?? '';
    this.#summary = occasion.spool?.park(Buffer.from(JSON.stringify(summary))) ?? summary;
  }

  get author(): string {
    return this.occasion.author;
  }

  get changeset(): NewChangeset | undefined {
    return this.occasion.changeset;
  }

  get content(): Update['content'] {
    if (!this.#body) return undefined;
    const summary = 'read' in this.#summary ? (JSON.parse(this.#summary.read().toString()) as Summary) : this.#summary;
    return { body: bytesOf(this.#body), hash: this.#hash, summary };
  }
}
