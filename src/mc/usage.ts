import type { Address } from '../xcap/address.js';
import type { Problem } from '../xcap/conflict.js';
import type { ApplicationUsage } from '../xcap/usage.js';
import type { Service } from './services.js';
import type { Finding, Summary, Verdict } from './verdict.js';

/** Names a row of the access table. */
export type PolicyName =
  'user-profile' | 'ue-config' | 'ue-init-config' | 'service-config' | 'group' | 'directory' | 'rfc4825-default';

/** A document as the rules across its collection see it. */
export interface Member {
  readonly name: string;
  readonly summary: Summary;
}

export interface CollectionVerdict {
  readonly problem: Problem | undefined;
  readonly findings: readonly Finding[];
}

/** An application usage with what this server does with its documents. */
export interface Usage extends ApplicationUsage {
  readonly policy: PolicyName;
  /** Whose identity claim and scope count. */
  readonly service?: Service;
  /** Absent where the server composes the documents itself, and no one writes them. */
  readonly check?: (bytes: Uint8Array, address: Address) => Promise<Verdict>;
  /** Judges `member` among the other documents of its collection. */
  readonly checkCollection?: (member: Member, others: readonly Member[]) => CollectionVerdict;
  /** The document to serve in place of an absent one. */
  readonly alias?: (name: string, members: readonly Member[]) => string | undefined;
}
