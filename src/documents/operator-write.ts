// An operator of organisations changes only their users, moves none in or out, and adds no profile to another's.
import type { Caller } from '../access/caller.js';
import { denial } from '../access/policy.js';
import { XmlError } from '../xml/error.js';
import { scan } from '../xml/scanner.js';
import type { Collection } from '../xcap/address.js';
import type { CollectionEdits } from './collection-write.js';
import type { Context } from './context.js';
import type { Applied } from './decided.js';
import type { Edit, Failure } from './edit.js';
import { claimsOf, namesAnother, owns, ownsUser, PROFILE_AUIDS, type Claim } from './ownership.js';
import { spellingsEver } from './spellings.js';
import { bytesOf } from './spool.js';

/** The operator's bounds for one write, by what was stored when its collections were taken. */
export interface Bounds {
  /** The edits of what is not theirs. These are refused before anything is said of their content. */
  readonly trespasses: readonly Failure[];
  /** The edits that leave a profile which is not theirs. */
  moves(applied: readonly Applied[]): Failure[];
  /** A profile of another organisation gets one answer, whether its user is new or not. */
  masked(failure: Failure): Failure;
}

const mayCreate = ({ selector, body, precondition }: Edit): boolean => !selector && !!body && !precondition?.ifMatch;

/** Whose a user is depends on every service and spelling, so two operators cannot both create them. */
export function collectionsOfUsers({ policy }: Context, edits: readonly Edit[]): Collection[] {
  const xuis = new Set(edits.filter(mayCreate).flatMap(({ address: { xui } }) => [xui, policy.keyOf(xui)]));
  return [...xuis].flatMap((xui) => (xui ? PROFILE_AUIDS.map((auid) => ({ auid, xui })) : []));
}

export async function boundsOf(
  context: Context,
  caller: Caller,
  organisations: readonly string[],
  all: readonly CollectionEdits[],
  action: 'write' | 'try',
): Promise<Bounds> {
  const { policy, store, limits } = context;
  // What they may do as any user, such as keep notes of their own, needs no bounds.
  const groups = all.filter(({ collection, usage }) => !policy.allows(caller, action, usage, collection));
  const edits = new Map(groups.flatMap(({ usage, edits }) => edits.map(({ index, edit }) => [index, { usage, edit }])));
  const creating = [...edits.values()].filter(({ edit }) => mayCreate(edit)).map(({ edit }) => edit.address.xui);
  const spellings = await spellingsEver(context, creating);
  const xuis = [...groups.map(({ collection }) => collection.xui), ...[...spellings.values()].flat()];
  const stored = await claimsOf(store, xuis);
  const claimsAt = (xui: string): Claim[] => (spellings.get(xui) ?? [xui]).flatMap((one) => stored.get(one) ?? []);

  const refusal = (index: number): Failure[] => {
    const { usage, edit } = edits.get(index) ?? {};
    return usage && edit ? [{ index, address: edit.address, error: denial(caller, action, usage) }] : [];
  };
  const isTheirs = ({ address, ...edit }: Edit): boolean => {
    const claims = claimsAt(address.xui);
    const exists = claims.some(
      ({ auid, xui, name, deleted }) =>
        !deleted && auid === address.auid && xui === address.xui && name === address.name,
    );
    if (exists || !mayCreate({ address, ...edit })) return owns(organisations, stored.get(address.xui) ?? [], address);
    return ownsUser(organisations, claims) || (claims.length === 0 && PROFILE_AUIDS.includes(address.auid));
  };

  return {
    trespasses: [...edits].flatMap(([index, { edit }]) => (isTheirs(edit) ? [] : refusal(index))),
    moves(applied) {
      const namedBy = ({ document }: Applied): string | undefined => document.after?.organisation;
      const claimed = new Set(applied.filter(namedBy).map(({ document }) => document.address.xui));
      return applied.flatMap((one) => {
        const { address, before, after } = one.document;
        const named = namedBy(one);
        // A profile that names none goes with its user's others, so it may not stand alone, nor drop the name.
        const staysTheirs = named
          ? organisations.includes(named)
          : !before?.organisation &&
            (claimed.has(address.xui) || ownsUser(organisations, stored.get(address.xui) ?? []));
        return !after || staysTheirs ? [] : refusal(one.index);
      });
    },
    masked(failure) {
      const { selector, body } = edits.get(failure.index)?.edit ?? {};
      if (selector || !body || body.length > limits.documentBytes) return failure;
      try {
        const isForeign = namesAnother(organisations, scan(bytesOf(body).toString(), limits));
        return (isForeign ? refusal(failure.index)[0] : undefined) ?? failure;
      } catch (error) {
        if (error instanceof XmlError) return failure;
        throw error;
      }
    },
  };
}
