import type { Caller } from '../../access/caller.js';
import type { Context } from '../../documents/context.js';
import { EditsRefused, type EditError, type Outcome } from '../../documents/edit.js';
import { writeMany } from '../../documents/write.js';
import { inTurns, itemAt, mapped, type Sequence } from '../../runtime/sequence.js';
import { SpooledList, withSpool, type Parked, type Spool } from '../../runtime/spool.js';
import { inLanes } from '../../store/gather.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Conflict, describeProblem } from '../../xcap/conflict.js';
import { asBuffer } from '../../xml/encoding.js';
import { changesetIdOf } from '../changesets.js';
import { Remarks, sourceOf } from './remarks.js';
import { faultInProfile } from './row-fault.js';
import type { Item, Origin, Remark } from './upload-files.js';
import type { Form } from './upload-form.js';
import { readOnThread } from './upload-reading.js';
import type { Upload, UploadedDocument } from './upload-result.js';

export interface UploadOptions {
  readonly dryRun: boolean;
  readonly key: string;
  readonly message: string | undefined;
  readonly signal: AbortSignal;
}

type Spooled = Origin & { readonly address: Address; readonly body: Buffer | Parked };

interface Reading {
  readonly documents: Sequence<Spooled>;
  /** The places in `documents` of those that have no problem so far. */
  readonly sound: readonly number[];
  readonly problems: Remarks;
  readonly notes: Remarks;
  /** Rows, or else the names of files. */
  readonly refused: Set<number | string>;
}

const LISTED_DOCUMENTS = 200;

// One for the process, whose memory it guards.
const inTurn = inLanes(1);

/** Stores all that a form holds as one changeset, or nothing. Every bad row and file counts, not just the first. */
export function upload(context: Context, caller: Caller, form: Form, options: UploadOptions): Promise<Upload> {
  return inTurn(() =>
    withSpool(async (spool) => {
      const reading = await gathered(readOnThread(form, options.signal), spool);
      return store(context, caller, reading, spool, options);
    }),
  );
}

async function gathered(pages: AsyncIterable<Item[]>, spool: Spool): Promise<Reading> {
  const documents = new SpooledList<Spooled>(spool);
  const [problems, notes, refused] = [new Remarks(), new Remarks(), new Set<number | string>()];
  const rows: (number | undefined)[] = [];
  let isVoid = false;
  for await (const page of pages) {
    for (const item of page) {
      if (item.kind === 'note') notes.add(item);
      else if (item.kind === 'document') {
        const { file, row, address, body } = item;
        documents.push({ file, row, address, body: asBuffer(body) });
        rows.push(row);
      } else {
        problems.add(item);
        refused.add(item.row ?? item.file);
        isVoid ||= item.kind === 'failure';
      }
    }
  }
  const sound = isVoid ? [] : [...rows.keys()].filter((place) => !refused.has(rows[place] ?? -1));
  return { documents, sound, problems, notes, refused };
}

async function store(
  context: Context,
  caller: Caller,
  reading: Reading,
  spool: Spool,
  options: UploadOptions,
): Promise<Upload> {
  const { dryRun, key, signal } = options;
  const { documents, problems, notes, refused } = reading;
  const action = documents.at(0)?.row === undefined ? 'import' : 'provision';
  const changeset = { key, message: options.message || action };

  // The write path stops at the first stage that refuses any, so the others are tried again without those.
  for (let { sound } = reading; ;) {
    const edits = mapped(sound, (place) => itemAt(documents, place));
    const stored = !dryRun && problems.count === 0;
    try {
      const writing = { action, changeset, signal, dryRun: !stored };
      const outcomes = edits.length > 0 ? await writeMany(context, caller, edits, spool, writing) : [];
      const { counts, listed } = await summaryOf(edits, outcomes);
      return {
        stored,
        changeset: (stored ? await changesetIdOf(context.store, caller, key) : undefined) ?? null,
        counts: { ...counts, refused: refused.size },
        documents: listed,
        problems: problems.first(),
        notes: notes.first(),
        noteCount: notes.count,
      };
    } catch (error) {
      if (!(error instanceof EditsRefused)) throw error;
      const failed = new Set<number>();
      for await (const some of inTurns(error.failures)) {
        for (const failure of some) {
          const document = itemAt(edits, failure.index);
          for (const problem of problemsOf(document, failure.error)) problems.add(problem);
          refused.add(document.row ?? document.file);
          failed.add(failure.index);
        }
      }
      sound = sound.filter((_, index) => !failed.has(index));
    }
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

async function summaryOf(
  documents: Sequence<Spooled>,
  outcomes: Sequence<Outcome>,
): Promise<{ counts: Omit<Upload['counts'], 'refused'>; listed: UploadedDocument[] }> {
  const counts = { created: 0, changed: 0, unchanged: 0, withFindings: 0 };
  const [marked, clean]: [UploadedDocument[], UploadedDocument[]] = [[], []];
  let index = -1;
  for await (const some of inTurns(outcomes)) {
    for (const { effect, findings, findingCount } of some) {
      index++;
      if (effect === 'deleted') continue;
      counts[effect]++;
      if (findingCount > 0) counts.withFindings++;
      const list = findingCount > 0 ? marked : clean;
      if (list.length >= LISTED_DOCUMENTS) continue;
      const document = itemAt(documents, index);
      list.push({
        source: sourceOf(document),
        document: documentPath(document.address),
        effect,
        findings: findings.map(({ id, message }) => ({ id, message })),
      });
    }
  }
  return { counts, listed: [...marked, ...clean].slice(0, LISTED_DOCUMENTS) };
}
