import { randomUUID } from 'node:crypto';
import type { ChangedDocument, ChangeRequest, ChangeResult, UndoRequest } from '../../http/api/fleet/shapes.js';
import { counted } from '../../runtime/counted.js';
import { note, print, printJson } from '../output.js';
import { jsonBody, type Api } from '../remote/api.js';
import { AnswerLost, awaitingOutcome } from '../remote/outcome.js';
import { describeObstacles, listed, resultOf } from './long-answer.js';
import { changesetOf } from './outcome.js';

/** Sends a change or an undo, and tells what came of it, also if the answer is lost. `noun` is what it counts. */
export async function submit(
  api: Api,
  route: string,
  request: ChangeRequest | UndoRequest,
  { noun, json = false }: { noun: string; json?: boolean },
): Promise<void> {
  const key = randomUUID();
  const { dryRun = false } = request;
  const send = async (): Promise<void> => {
    const result = await resultOf<ChangeResult>(await api.open(route, jsonBody({ ...request, key })));
    const { changeset, changed, unchanged } = result;
    warn(result, noun);
    if (result.outOfScope.length > 0 && !('selection' in request && request.selection.service))
      note(
        `warning: the token has no scope for ${result.outOfScope.join(' and ')}, so any such profiles stay as they are.`,
      );
    if (json) printJson({ changeset, changed, unchanged });
    else print([...result.samples.map(({ diff }) => diff), summary(result, noun, dryRun)].join('\n'));
  };
  const lookUp = async (error: unknown): Promise<void> => {
    const stored = error instanceof AnswerLost && (await changesetOf(api, key));
    if (!stored) throw error;
    note('The answer was lost, but the server has stored the change.');
    const { id, documents } = stored;
    const items = json ? await listed<ChangedDocument>(api, '/fleet/changeset/all', { id: `${id}` }) : [];
    if (json) printJson({ changeset: id, changed: items.map(({ document }) => document), unchanged: null });
    else print(`Changed ${counted(documents, noun)} as changeset ${id}.`);
  };
  const howToLearn = `\`mc-xdms changesets --key ${key}\` lists it once it is stored.`;
  await (dryRun ? send() : awaitingOutcome(howToLearn, () => send().catch(lookUp)));
}

function warn({ overridden, findings, changed, unchanged }: ChangeResult, noun: string): void {
  const forced = overridden.filter(({ kind }) => kind === 'emergency');
  const skipped = overridden.filter(({ kind }) => kind !== 'emergency');
  if (forced.length > 0) note(['Forced:', ...describeObstacles(forced)].join('\n'));
  if (skipped.length > 0) note(['Skipped:', ...describeObstacles(skipped)].join('\n'));
  for (const { id, documents, title } of findings)
    note(`warning: a new finding in ${counted(documents, noun)}: ${title} [${id}]`);
  if (changed.length + unchanged + overridden.length === 0) note('warning: no profile matches the selection.');
}

function summary({ changeset, changed, unchanged }: ChangeResult, noun: string, dryRun: boolean): string {
  const [some, rest] = [counted(changed.length, noun), `${unchanged} left alone`];
  if (dryRun) return `Would change ${some}; ${rest}. Nothing was stored.`;
  return changeset === null ? `Changed nothing; ${rest}.` : `Changed ${some} as changeset ${changeset}; ${rest}.`;
}
