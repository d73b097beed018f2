import type { Usage } from '../mc/usage.js';
import type { Acceptance, Finding } from '../mc/verdict.js';
import { hashIn, hashOf } from '../store/etag.js';
import type { DocumentInfo, Reader } from '../store/store.js';
import { collectionPath, type Address } from '../xcap/address.js';
import { Conflict } from '../xcap/conflict.js';
import { blamingFragment } from '../xcap/node-body.js';
import { requirePrecondition } from '../xcap/precondition.js';
import { Refusal } from '../xcap/refusal.js';
import { asBuffer } from '../xml/encoding.js';
import type { Context, DocumentLimits } from './context.js';
import type { Edit, Outcome } from './edit.js';
import { noSuchDocument } from './read.js';
import { bytesOf, type Parked } from '../runtime/spool.js';
import { admitted, type StoredBody } from './verdicts.js';

export function tooLarge({ documentBytes }: DocumentLimits): Refusal {
  return new Refusal('too-large', `A document has at most ${documentBytes} bytes (limits.documentBytes).`);
}

/** One document on its way through the write path. */
export class Draft {
  /** What the edits have made of the document, once it is validated; absent if they delete it. */
  content: { readonly body: Buffer | Parked; readonly hash: string; readonly verdict: Acceptance } | undefined;
  collectionFindings: readonly Finding[] = [];
  #body: Buffer | Parked | undefined;
  #edits: Edit[] = [];
  #current: Reader | undefined;

  constructor(
    readonly address: Address,
    readonly usage: Usage,
    readonly stored: DocumentInfo | undefined,
    private readonly context: Pick<Context, 'limits' | 'work'>,
  ) {}

  get changes(): boolean {
    return this.content?.hash !== (this.stored && hashIn(this.stored.etag));
  }

  get action(): string {
    if (!this.content) return 'delete';
    if (!this.stored) return 'create';
    const [{ selector, body } = {}, second] = this.#edits;
    if (!selector || second) return 'replace';
    const { steps, terminal } = selector;
    const attribute = terminal.kind === 'attribute' ? `/@${terminal.name.local}` : '';
    return `${body ? 'put' : 'delete'} ${steps.map((step) => step.text).join('/')}${attribute}`.replace(
      /\p{Cc}/gu,
      ' ',
    );
  }

  /** Applies an edit to the text that earlier edits left. Its precondition is judged by the stored document. */
  async apply(edit: Edit, current: Reader): Promise<Outcome['effect']> {
    const { address, selector, body, precondition } = edit;
    this.#current = current;
    const untouched = this.#edits.push(edit) === 1;
    const exists = untouched ? !!this.stored : !!this.#body;
    if (!body && !exists) throw noSuchDocument(address);
    if (precondition) requirePrecondition(precondition, this.stored?.etag);
    if (!selector) {
      this.#body = body;
      return !body ? 'deleted' : exists ? 'changed' : 'created';
    }

    const { limits, work } = this.context;
    const text = untouched ? (await current.read(address))?.body : this.#body && bytesOf(this.#body);
    if (!text) throw noParent('the document does not exist; PUT it whole first', address);
    if (!body) {
      this.#body = asBuffer(await work('delete', { body: text, selector }, text.length));
      return 'deleted';
    }
    const put = { address, selector, body: bytesOf(body) };
    const edited = await work('put', { body: text, put, limits }, text.length + body.length);
    this.#body = asBuffer(edited.body);
    return edited.created ? 'created' : 'changed';
  }

  async validate(): Promise<void> {
    const body = this.#body;
    if (!body || !this.usage.check) return;
    if (this.address.name.split('/').length > 1 + (this.usage.subdirectories ?? 0)) {
      throw noParent(`${this.usage.auid} has no such subdirectory`, this.address);
    }
    if (body.length > this.context.limits.documentBytes) throw tooLarge(this.context.limits);
    const bytes = bytesOf(body);
    const stored: StoredBody = async () => this.stored && (await this.#current?.read(this.address))?.body;
    try {
      const verdict = await admitted(this.usage, this.address, bytes, stored);
      this.content = { body, hash: hashOf(bytes), verdict };
    } catch (error) {
      const last = this.#edits.at(-1);
      if (!(error instanceof Conflict) || !last?.selector || !last.body) throw error;
      const [first, ...others] = error.problems;
      throw new Conflict([blamingFragment(first), ...others], error.omitted);
    }
  }
}

function noParent(phrase: string, address: Address): Conflict {
  return new Conflict([{ condition: 'no-parent', phrase, ancestor: collectionPath(address) }]);
}
