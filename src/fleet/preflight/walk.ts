import { administrator, ANONYMOUS, type Caller } from '../../access/caller.js';
import { Denied } from '../../access/denied.js';
import type { Context } from '../../documents/context.js';
import { read } from '../../documents/read.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { CLIENT_NAMES, fail, note, type Client, type Remark, type Step } from './report.js';

/** How a client reaches this server. */
export interface Reach {
  /** As the one who asks reaches it. */
  readonly xcapRoot: string;
  /** `xcapRoot` comes from `publicUrl`, so it holds for every client. */
  readonly isPublic: boolean;
  /** The port that the server listens on, and the path of its XCAP root there. */
  readonly port: number | undefined;
  readonly root: string;
}

/** One start-up. */
export interface Walk {
  readonly context: Context;
  readonly user: string;
  /** The user, signed in with every scope. */
  readonly caller: Caller;
  readonly device: string | undefined;
  readonly client: Client | undefined;
  /** Without `auth`, the server refuses no one. */
  readonly open: boolean;
  readonly reach: Reach;
}

export interface Answer {
  readonly address: Address;
  readonly source: Address;
  readonly body: Buffer;
}

export const SERVER = administrator('preflight');

/** The document that a GET of `address` gives to one who may have it. */
export async function fetched({ context, reach }: Walk, address: Address): Promise<Answer | undefined> {
  try {
    const document = await read(context, SERVER, uriOf(address), () => reach.xcapRoot);
    return { address, source: document.source ?? address, body: document.body };
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'not-found') return undefined;
    throw error;
  }
}

/** Whether a server with `auth` refuses this GET to the user, before or after sign-in. */
export async function isRefused(walk: Walk, address: Address, when: 'before' | 'after'): Promise<boolean> {
  try {
    await read(walk.context, when === 'before' ? ANONYMOUS : walk.caller, uriOf(address), () => walk.reach.xcapRoot);
    return false;
  } catch (error) {
    if (error instanceof Denied) return true;
    if (error instanceof Refusal && error.kind === 'not-found') return false;
    throw error;
  }
}

const uriOf = (target: Address): Parameters<typeof read>[2] => ({ target, nodeSelector: undefined, query: '' });

export function refusal({ open }: Walk, cause: string, cure: string): Remark {
  return open
    ? note(`${cause} Once auth is set up, the client gets 403.`, cure)
    : fail(`${cause} The client gets 403.`, cure);
}

/**
 * Something that `client` is known to stop at. Where no client is named, it fails only if it is against the standard
 * too, since the fleet may have no such client.
 */
export function stumble(walk: Walk, client: Client, { cause, cure }: Omit<Remark, 'level'>, isFault = false): Remark {
  const fails = walk.client ? walk.client === client : isFault;
  return (fails ? fail : note)(`${cause} ${CLIENT_NAMES[client]} stops there.`, cure);
}

/** A note on the findings of a configuration. */
export async function findingsIn({ context }: Walk, { source, body }: Answer): Promise<Remark[]> {
  const verdict = await context.usages.of(source).check?.(body, source);
  const first = verdict?.valid === false ? verdict.problems[0].phrase : verdict?.findings[0]?.message;
  if (!first) return [];
  return [
    note(`It has findings, so a strict client may refuse it. The first: ${first}`, 'Run `mc-xdms validate` on it.'),
  ];
}

export type Heading = Pick<Step, 'step' | 'service' | 'title'>;

/** `asked` is the answer, or else the path that has none. */
export function stepOf(heading: Heading, asked: Answer | string | undefined, remarks: Remark[]): Step {
  const status = remarks.some(({ level }) => level === 'fail') ? 'fail' : remarks.length > 0 ? 'note' : 'ok';
  const [document, stored] = typeof asked === 'object' ? [asked.address, asked.source].map(documentPath) : [asked];
  return { ...heading, status, document: document ?? null, stored: stored ?? null, remarks };
}

export function skipped(heading: Heading, cause: string, cure: string): Step {
  return { ...stepOf(heading, undefined, [note(cause, cure)]), status: 'skipped' };
}
