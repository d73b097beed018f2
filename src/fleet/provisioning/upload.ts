import type { Caller } from '../../access/caller.js';
import type { Context } from '../../documents/context.js';
import { EditsRefused, type EditError, type Outcome } from '../../documents/edit.js';
import { withSpool, type Parked, type Spool } from '../../runtime/spool.js';
import { write } from '../../documents/write.js';
import { packageFile } from '../../runtime/package-file.js';
import { Thread } from '../../runtime/thread.js';
import { documentPath } from '../../xcap/address.js';
import { Conflict, describeProblem } from '../../xcap/conflict.js';
import { Refusal } from '../../xcap/refusal.js';
import { asBuffer } from '../../xml/encoding.js';
import { changesetIdOf } from '../changesets.js';
import { faultInProfile } from './row-fault.js';
import type { Origin, Reading, Received, Remark } from './upload-files.js';
import type { Form } from './upload-form.js';
import type { Upload, UploadedDocument, UploadProblem } from './upload-result.js';
import type { Page } from './upload-thread.js';

export interface UploadOptions {
  readonly dryRun: boolean;
  readonly key: string;
  readonly message: string | undefined;
  readonly signal: AbortSignal;
}

type SpooledDocument = Omit<Received, 'body'> & { readonly body: Parked };
type Spooled = Omit<Reading, 'documents'> & { readonly documents: SpooledDocument[] };

const LISTED_DOCUMENTS = 200;
const LISTED_PROBLEMS = 1000;

/** Stores all that a form holds as one changeset, or nothing. Every bad row and file is named, not just the first. */
export function upload(context: Context, caller: Caller, form: Form, options: UploadOptions): Promise<Upload> {
  return withSpool(async (spool) => store(context, caller, await readOnThread(form, options.signal, spool), options));
}

async function store(context: Context, caller: Caller, reading: Spooled, options: UploadOptions): Promise<Upload> {
  const { dryRun, key, signal } = options;
  const { documents, problems, notes } = reading;
  const isSheet = documents[0]?.row !== undefined;
  const action = isSheet ? 'provision' : 'import';
  const changeset = { key, message: options.message || action };

  // The write path stops at the first stage that refuses any, so the others are tried again without those.
  let sound = documents;
  let outcomes: Outcome[] | undefined;
  while (!outcomes) {
    const edits = sound.map(({ address, body }) => ({ address, body }));
    try {
      const writing = { action, changeset, signal, dryRun: dryRun || problems.length > 0 };
      outcomes = edits.length > 0 ? await write(context, caller, edits, writing) : [];
    } catch (error) {
      if (!(error instanceof EditsRefused)) throw error;
      const failed = new Map(error.failures.map((failure) => [failure.index, failure.error]));
      sound = sound.filter((document, index) => {
        const failure = failed.get(index);
        if (failure) problems.push(...problemsOf(document, failure));
        return !failure;
      });
    }
  }

  const stored = !dryRun && problems.length === 0;
  const count = (effect: Outcome['effect']): number => outcomes.filter((outcome) => outcome.effect === effect).length;
  return {
    stored,
    changeset: (stored ? await changesetIdOf(context.store, caller, key) : undefined) ?? null,
    counts: {
      created: count('created'),
      changed: count('changed'),
      unchanged: count('unchanged'),
      refused: new Set(problems.map(({ file, row }) => `${row ?? ''} ${file}`)).size,
      withFindings: outcomes.filter(({ findingCount }) => findingCount > 0).length,
    },
    documents: listed(sound, outcomes),
    problems: firstOf(problems),
    notes: firstOf(notes),
  };
}

// A thread for each upload, so that its memory goes with it, and a client that leaves ends the work.
async function readOnThread(form: Form, signal: AbortSignal, spool: Spool): Promise<Spooled> {
  const thread = new Thread<Form | undefined, Page>(packageFile('dist/fleet/provisioning/upload-thread.js'), undefined);
  const stop = (): void => void thread.close();
  signal.throwIfAborted();
  signal.addEventListener('abort', stop);
  try {
    const reading: Spooled = { documents: [], problems: [], notes: [] };
    for (let page = await thread.call(form); ; page = await thread.call(undefined)) {
      if ('refusal' in page) throw new Refusal('malformed', page.refusal);
      for (const one of page.documents) reading.documents.push({ ...one, body: spool.park(asBuffer(one.body)) });
      reading.problems.push(...page.problems);
      reading.notes.push(...page.notes);
      if (page.isLast) return reading;
    }
  } catch (error) {
    signal.throwIfAborted();
    throw error;
  } finally {
    signal.removeEventListener('abort', stop);
    stop();
  }
}

function problemsOf({ file, row }: Origin, error: EditError): Remark[] {
  if (!(error instanceof Conflict)) return [{ file, row, message: error.message }];
  return error.problems.map((problem) => {
    const message = describeProblem(problem);
    if (row === undefined) return { file, line: problem.line, message };
    return { file, row, message: faultInProfile(row, { ...problem, message }).message };
  });
}

function listed(documents: readonly SpooledDocument[], outcomes: readonly Outcome[]): UploadedDocument[] {
  const all = outcomes.map((outcome, index) => ({ outcome, document: documents[index] }));
  const marked = all.filter(({ outcome }) => outcome.findingCount > 0).slice(0, LISTED_DOCUMENTS);
  const clean = all.filter(({ outcome }) => outcome.findingCount === 0).slice(0, LISTED_DOCUMENTS - marked.length);
  return [...marked, ...clean].flatMap(({ outcome: { effect, findings }, document }) =>
    document && effect !== 'deleted'
      ? {
          source: sourceOf(document),
          document: documentPath(document.address),
          effect,
          findings: findings.map(({ id, message }) => ({ id, message })),
        }
      : [],
  );
}

function firstOf(remarks: readonly Remark[]): UploadProblem[] {
  return remarks
    .toSorted((a, b) => (a.row ?? 0) - (b.row ?? 0))
    .slice(0, LISTED_PROBLEMS)
    .map((remark) => ({ source: sourceOf(remark), message: remark.message }));
}

function sourceOf({ file, row, line }: Origin & Pick<Remark, 'line'>): string {
  return file + (row ? `, row ${row}` : line ? `, line ${line}` : '');
}
