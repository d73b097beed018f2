import type { Address } from './address.js';
import type { Problem, Problems } from './conflict.js';

export const SERVICES = ['mcptt', 'mcvideo', 'mcdata'] as const;
export type Service = (typeof SERVICES)[number];

/** Names a row of the access table. */
export type PolicyName =
  'user-profile' | 'ue-config' | 'ue-init-config' | 'service-config' | 'directory' | 'rfc4825-default';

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
}

export interface Acceptance {
  readonly valid: true;
  readonly summary: Summary;
  /** The first of them; `findingCount` counts all. */
  readonly findings: readonly Finding[];
  readonly findingCount: number;
}

export interface Rejection {
  readonly valid: false;
  readonly problems: Problems;
  /** How many further problems are not listed. */
  readonly omitted: number;
}

export type Verdict = Acceptance | Rejection;

/** A document as the rules across its collection see it. */
export interface Member {
  readonly name: string;
  readonly summary: Summary;
}

export interface CollectionVerdict {
  readonly problem: Problem | undefined;
  readonly findings: readonly Finding[];
}

/** An application usage (RFC 4825 §5). */
export interface Usage {
  readonly auid: string;
  readonly mediaType: string;
  /** The default document namespace; empty for none. */
  readonly namespace: string;
  readonly trees: readonly ('users' | 'global')[];
  readonly policy: PolicyName;
  /** Whose identity claim and scope count. */
  readonly service?: Service;
  /** How many directories may stand between the tree and a document. */
  readonly subdirectories?: number;
  /** Absent where the server composes the documents itself, and no one writes them. */
  readonly check?: (bytes: Uint8Array, address: Address) => Promise<Verdict>;
  /** Judges `member` among the other documents of its collection. */
  readonly checkCollection?: (member: Member, others: readonly Member[]) => CollectionVerdict;
  /** The document to serve in place of an absent one. */
  readonly alias?: (name: string, members: readonly Member[]) => string | undefined;
}
