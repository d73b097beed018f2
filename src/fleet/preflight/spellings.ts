import { documentPath, type Address } from '../../xcap/address.js';
import { note, type Client, type Remark } from './report.js';
import { fetched, stumble, type Answer, type Walk } from './walk.js';

/** One of the addresses at which clients look for a document. */
export interface Spelling {
  readonly address: Address;
  /** The known clients that look only there. */
  readonly clients?: readonly Client[];
  readonly isStandard?: boolean;
}

export interface Lookup {
  /** Absent if no client would get the document, or the named client would not. */
  readonly answer: Answer | undefined;
  /** The path to name if there is no answer. */
  readonly path: string;
  /** On the spellings that have no answer while another has. */
  readonly remarks: Remark[];
}

/** Asks at each spelling, or only at that of the named client. `cure` is for one that has no answer. */
export async function lookUp(walk: Walk, spellings: readonly [Spelling, ...Spelling[]], cure: string): Promise<Lookup> {
  const own = spellings.find(({ clients }) => walk.client && clients?.includes(walk.client));
  const asked = own ? [own] : spellings;
  const answers = await Promise.all(asked.map(({ address }) => fetched(walk, address)));
  const answer = answers.find(Boolean);
  const remarks = asked
    .filter((_, index) => answer && !answers[index])
    .flatMap(({ address, clients = [], isStandard }) => {
      const cause = `There is nothing at ${documentPath(address)}.`;
      if (clients.length > 0) return walk.client ? [] : clients.map((client) => stumble(walk, client, { cause, cure }));
      return isStandard ? [note(`${cause} That is where the standard has it.`, cure)] : [];
    });
  return { answer, path: documentPath((own ?? spellings[0]).address), remarks };
}
