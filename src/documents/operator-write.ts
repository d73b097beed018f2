// An operator of organisations changes only their users, moves none in or out, and adds no profile to another's.
import { setImmediate as yieldToOthers } from 'node:timers/promises';
import type { Caller } from '../access/caller.js';
import { denial } from '../access/policy.js';
import type { Usage } from '../mc/usage.js';
import { inTurns, type Sequence } from '../runtime/sequence.js';
import { bytesOf } from '../runtime/spool.js';
import type { Address, Collection } from '../xcap/address.js';
import type { CollectionEdits, Drafted } from './collection-write.js';
import type { Context } from './context.js';
import type { Edit, Failure } from './edit.js';
import { Failures } from './failures.js';
import { claimsOf, owns, ownsUser, PROFILE_AUIDS } from './ownership.js';
import { spellingsEver } from './spellings.js';

const COLLECTIONS_AT_ONCE = 200;

/** An edit that may have to be refused. */
interface Suspect {
  readonly index: number;
  readonly address: Address;
  readonly usage: Usage;
}

const mayCreate = ({ selector, body, precondition }: Edit): boolean => !selector && !!body && !precondition?.ifMatch;

/** Whose a user is depends on every service and spelling, so two operators cannot both create them. */
export function collectionsOfUser({ policy }: Context, edit: Edit): Collection[] {
  const { xui } = edit.address;
  const xuis = xui && mayCreate(edit) ? [xui, policy.keyOf(xui)] : [];
  return xuis.flatMap((one) => PROFILE_AUIDS.map((auid) => ({ auid, xui: one })));
}

/** The operator's bounds for one write, by what is stored while its collections are held. */
export class Bounds {
  /** The users for whom the write leaves a profile that names an organisation. */
  readonly #claimed = new Set<string>();
  readonly #nameless: Suspect[] = [];
  readonly #moves = new Failures();

  constructor(
    private readonly context: Context,
    private readonly caller: Caller,
    private readonly organisations: readonly string[],
    private readonly action: 'write' | 'try',
  ) {}

  /** The edits of what is not theirs are refused before anything is said of their content. */
  async refuseTrespasses(groups: Sequence<CollectionEdits>): Promise<void> {
    const { context, organisations } = this;
    const spell = spellingsEver(context);
    const failures = new Failures();
    for await (const some of inTurns(groups, COLLECTIONS_AT_ONCE)) {
      const edits = some
        .filter((group) => this.#binds(group))
        .flatMap(({ usage, edits }) => edits.map(({ index, edit }) => ({ index, edit, usage })));
      const spellings = await spell(edits.filter(({ edit }) => mayCreate(edit)).map(({ edit }) => edit.address.xui));
      const xuis = [...edits.map(({ edit }) => edit.address.xui), ...[...spellings.values()].flat()];
      const stored = await claimsOf(context.store, xuis);
      for (const { index, edit, usage } of edits) {
        const { address } = edit;
        const own = stored.get(address.xui) ?? [];
        const claims = (spellings.get(address.xui) ?? [address.xui]).flatMap((xui) => stored.get(xui) ?? []);
        const exists = own.some(
          ({ auid, name, deleted }) => !deleted && auid === address.auid && name === address.name,
        );
        const isTheirs =
          exists || !mayCreate(edit)
            ? owns(organisations, own, address)
            : ownsUser(organisations, claims) || (claims.length === 0 && PROFILE_AUIDS.includes(address.auid));
        if (!isTheirs) failures.add(this.#refusal({ index, address, usage }));
      }
    }
    failures.refuse();
  }

  /** A profile of another organisation gets one answer, whether its user is new or not. */
  async masked(group: CollectionEdits, failure: Failure): Promise<Failure> {
    const { limits, work } = this.context;
    const { selector, body } = group.edits.find(({ index }) => index === failure.index)?.edit ?? {};
    if (!this.#binds(group) || selector || !body || body.length > limits.documentBytes) return failure;
    // Small texts are scanned in place, and a batch can have many.
    await yieldToOthers();
    const text = { body: bytesOf(body), organisations: this.organisations, limits };
    return (await work('seemsForeign', text, body.length))
      ? this.#refusal({ ...failure, usage: group.usage })
      : failure;
  }

  /** Takes what the edits of one collection leave. */
  note(group: CollectionEdits, applied: readonly Drafted[]): void {
    const isBound = this.#binds(group);
    for (const { index, draft } of applied) {
      const { address, usage, content, stored } = draft;
      const named = content?.verdict.summary.organisation;
      if (named) this.#claimed.add(address.xui);
      if (!isBound || !content || (named && this.organisations.includes(named))) continue;
      // A profile that names none goes with its user's others, so it may not stand alone, nor drop the name.
      if (named || stored?.summary.organisation) this.#moves.add(this.#refusal({ index, address, usage }));
      else this.#nameless.push({ index, address, usage });
    }
  }

  /** Once all are noted: refuses the edits that leave a profile which is not theirs. */
  async refuseMoves(): Promise<void> {
    const unclaimed = this.#nameless.filter(({ address }) => !this.#claimed.has(address.xui));
    for await (const some of inTurns(unclaimed, COLLECTIONS_AT_ONCE)) {
      const stored = await claimsOf(
        this.context.store,
        some.map(({ address }) => address.xui),
      );
      for (const one of some)
        if (!ownsUser(this.organisations, stored.get(one.address.xui) ?? [])) this.#moves.add(this.#refusal(one));
    }
    this.#moves.refuse();
  }

  /** What they may do as any user, such as keep notes of their own, needs no bounds. */
  #binds({ collection, usage }: CollectionEdits): boolean {
    return !this.context.policy.allows(this.caller, this.action, usage, collection);
  }

  #refusal({ index, address, usage }: Suspect): Failure {
    return { index, address, error: denial(this.caller, this.action, usage) };
  }
}
