import { documentPath, type Address } from '../../xcap/address.js';
import { note, type Client, type Remark } from './report.js';
import { fetched, findingsIn, stumble, type Answer, type Walk } from './walk.js';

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
  /** The different documents that other spellings give, such as a master beside a device's own. */
  readonly others: readonly Answer[];
  /** The path to name if there is no answer. */
  readonly path: string;
  /** On the spellings that have no answer while another has. */
  readonly remarks: Remark[];
}

/** Asks at each spelling, or only at that of the named client. `cure` is for one that has no answer. */
export async function lookUp(walk: Walk, spellings: readonly [Spelling, ...Spelling[]], cure: string): Promise<Lookup> {
  const { client } = walk;
  // A client that is not known to differ asks where the standard says.
  const own =
    client &&
    (spellings.find(({ clients }) => clients?.includes(client)) ?? spellings.find(({ isStandard }) => isStandard));
  const asked = own ? [own] : spellings;
  const answers = await Promise.all(asked.map(({ address }) => fetched(walk, address)));
  const found = answers.filter((one) => one !== undefined);
  const sources = found.map(({ source }) => documentPath(source));
  const [answer, ...others] = found.filter(({ source }, index) => sources.indexOf(documentPath(source)) === index);
  const remarks = asked
    .filter((_, index) => answer && !answers[index])
    .flatMap(({ address, clients = [], isStandard }) => {
      const cause = `There is nothing at ${documentPath(address)}.`;
      if (clients.length > 0) return client ? [] : clients.map((one) => stumble(walk, one, { cause, cure }));
      return isStandard ? [note(`${cause} That is where the standard has it.`, cure)] : [];
    });
  return { answer, others, path: documentPath((own ?? spellings[0]).address), remarks };
}

/** All remarks on a configuration: on its spellings, and the findings and `judge`'s remarks for each document found. */
export async function remarksOn(
  walk: Walk,
  { answer, others, remarks }: Lookup,
  judge: (answer: Answer) => Remark[] | Promise<Remark[]> = () => [],
): Promise<Remark[]> {
  const on = async (one: Answer): Promise<Remark[]> => [...(await judge(one)), ...(await findingsIn(walk, one))];
  const all = [...remarks, ...(answer ? await on(answer) : [])];
  for (const other of others) {
    const place = `Some clients get ${documentPath(other.source)} instead.`;
    for (const remark of await on(other)) all.push({ ...remark, cause: `${place} ${remark.cause}` });
  }
  return all;
}
