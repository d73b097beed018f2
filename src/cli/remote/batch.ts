import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { constants, createGzip } from 'node:zlib';
import { NDJSON, type BatchLine, type Refused, type Validation, type Written } from '../../http/api/shapes.js';
import { SettingsError } from '../../runtime/errors.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { counted, note } from '../output.js';
import { progress } from '../progress.js';
import { ServerRefused, TOKEN_CURE, type Api } from './api.js';

export interface Upload {
  readonly address: Address;
  readonly body: Buffer;
}

export interface Verdicts<Item> {
  /** Empty if anything is refused. */
  readonly outcomes: (Written['outcomes'][number] & { readonly item: Item })[];
  readonly failures: (Pick<Refused['failures'][number], 'problems'> & { readonly item: Item })[];
}

/** Stores all of `items` or none. */
export async function sendBatch<Item extends Upload>(
  api: Api,
  items: readonly Item[],
  { action, dryRun }: { action: string; dryRun: boolean },
): Promise<Verdicts<Item>> {
  // Profiles are so alike that gzip brings thousands of them over a slow link within the server's time limit.
  const body = await buffer(Readable.from(linesOf(items)).pipe(createGzip({ level: constants.Z_BEST_SPEED })));
  progress(`Waiting for the server to ${dryRun ? 'check' : 'check and store'} ${counted(items.length, 'document')}`);
  try {
    const headers = { 'content-type': NDJSON, 'content-encoding': 'gzip' };
    const { outcomes } = await api.json<Written>('/batch', { query: { action, dryRun: `${dryRun}` }, headers, body });
    return { outcomes: outcomes.map((outcome, index) => ({ ...outcome, item: items[index] as Item })), failures: [] };
  } catch (error) {
    if (!(error instanceof ServerRefused) || error.failures.length === 0) throw error;
    const denial = error.failures.find(({ status }) => status === 403);
    if (denial) throw new SettingsError(`The server refused the credentials. ${denial.message}\n${TOKEN_CURE}`);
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
