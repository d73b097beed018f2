import { randomUUID } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { constants, createGzip } from 'node:zlib';
import { NDJSON, type BatchLine, type Refused, type Validation, type Written } from '../../http/api/shapes.js';
import { counted } from '../../runtime/counted.js';
import { SettingsError } from '../../runtime/errors.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { changesetOf } from '../fleet/outcome.js';
import { note } from '../output.js';
import { progress } from '../progress.js';
import { ServerRefused, TOKEN_CURE, type Api } from './api.js';
import { AnswerLost, awaitingOutcome } from './outcome.js';

export interface Upload {
  readonly address: Address;
  readonly body: Buffer;
}

export interface Verdicts<Item> {
  /** Empty if anything is refused. */
  readonly outcomes: (Written['outcomes'][number] & { readonly item: Item })[];
  readonly failures: (Pick<Refused['failures'][number], 'problems'> & { readonly item: Item })[];
}

interface BatchOptions {
  readonly action: string;
  readonly dryRun: boolean;
  /** Of the changeset. */
  readonly message?: string | undefined;
}

/** Stores all of `items` or none. */
export async function sendBatch<Item extends Upload>(
  api: Api,
  items: readonly Item[],
  options: BatchOptions,
): Promise<Verdicts<Item>> {
  const { action, dryRun } = options;
  // Profiles are so alike that gzip brings thousands of them over a slow link within the server's time limit.
  const body = await buffer(Readable.from(linesOf(items)).pipe(createGzip({ level: constants.Z_BEST_SPEED })));
  progress(`Waiting for the server to ${dryRun ? 'check' : 'check and store'} ${counted(items.length, 'document')}`);
  try {
    const { outcomes } = await (dryRun ? post(api, body, { action, dryRun: 'true' }) : store(api, body, options));
    return { outcomes: outcomes.map((outcome, index) => ({ ...outcome, item: items[index] as Item })), failures: [] };
  } catch (error) {
    if (!(error instanceof ServerRefused) || error.failures.length === 0) throw error;
    // An operator has to learn which documents are beyond their bounds, and needs no other token.
    const denial = error.failures.find(({ status, message }) => status === 403 && !message.includes('this operator'));
    if (denial) throw new SettingsError(`${denial.message}\n${TOKEN_CURE}`);
    const failures = error.failures.map(({ index, message, problems }) => ({
      item: items[index] as Item,
      problems: problems.length > 0 ? problems : [{ condition: '', message }],
    }));
    // An address that takes no writes ends a batch before any document is judged, and one run should tell all.
    if (!error.failures.some(({ status }) => status === 404 || status === 405)) return { outcomes: [], failures };
    const failed = new Set(failures.map(({ item }) => item));
    const others = items.filter((item) => !failed.has(item));
    return {
      outcomes: [],
      failures: failures.concat((await sendBatch(api, others, { action, dryRun: true })).failures),
    };
  }
}

function post(api: Api, body: Buffer, query: Record<string, string>): Promise<Written> {
  return api.json('/batch', { query, headers: { 'content-type': NDJSON, 'content-encoding': 'gzip' }, body });
}

async function store(api: Api, body: Buffer, { action, message }: BatchOptions): Promise<Written> {
  const key = randomUUID();
  try {
    return await awaitingOutcome(`\`mc-xdms changesets --key ${key}\` lists it once it is stored.`, () =>
      post(api, body, { action, key, ...(message && { message }) }).catch((error: unknown) => lookUp(api, key, error)),
    );
  } catch (error) {
    // Release 0.1 knows no changesets.
    if (!(error instanceof ServerRefused && /^The query .*Unrecognized key/.test(error.message))) throw error;
    if (message) note('This server keeps no changesets, so --message is not recorded.');
    return awaitingOutcome('Run the command again: what is stored already counts as unchanged.', () =>
      post(api, body, { action }),
    );
  }
}

async function lookUp(api: Api, key: string, error: unknown): Promise<never> {
  if (!(error instanceof AnswerLost)) throw error;
  const stored = await changesetOf(api, key);
  if (!stored) throw error;
  throw new SettingsError(
    `${error.what} The documents are stored all the same: changeset ${stored.id} has the ${stored.documents} that changed.`,
  );
}

function* linesOf(items: readonly Upload[]): Generator<string> {
  for (const [index, { address, body }] of items.entries()) {
    progress(`Packing document ${index + 1} of ${items.length}`, { often: true });
    yield `${JSON.stringify({ document: documentPath(address), xml: body.toString() } satisfies BatchLine)}\n`;
  }
}

/** Such as `2 created, 0 changed, 5 unchanged`. */
export function tally({ outcomes }: Verdicts<Upload>): string {
  return ['created', 'changed', 'unchanged']
    .map((effect) => `${outcomes.filter((outcome) => outcome.effect === effect).length} ${effect}`)
    .join(', ');
}

/** Spells out the findings of one document only, because those of a template repeat in every row. */
export async function noteFindings<Item extends Upload>(
  api: Api,
  { outcomes }: Verdicts<Item>,
  placeOf: (item: Item, line: number) => string,
): Promise<void> {
  const [first, ...others] = outcomes.filter(({ findingCount }) => findingCount > 0).map(({ item }) => item);
  if (!first) return;
  const request = { query: { document: documentPath(first.address) }, body: first.body };
  // The batch is done, so a failure here must not make it look refused.
  const validation = await api.json<Validation>('/validate', request).catch(() => undefined);
  for (const { line, message, id, clause } of validation?.findings ?? [])
    note(`${placeOf(first, line)}: warning: ${message} [${id}, ${clause}]`);
  note(`Findings in ${counted(others.length + 1, 'document')}; the console shows those of each stored one.`);
}
