import type { Caller } from '../access/caller.js';
import { packageFile } from '../runtime/package-file.js';
import { Thread } from '../runtime/thread.js';
import { slices } from '../runtime/sequence.js';
import type { Fleet } from './fleet.js';
import type { Report } from './job.js';
import { profileRows, type ProfileRow } from './profiles.js';
import { select, type Selection } from './selection.js';
import { CSV_START, csvLine } from './sheets/write.js';
import type { WorkbookPage } from './worker/workbook-thread.js';

export interface RosterRequest {
  readonly selection: Selection;
  readonly format: 'csv' | 'xlsx';
}

type Cells = readonly string[];
type Send = (bytes: Uint8Array) => Promise<void>;

const COLUMNS: Readonly<Record<string, (row: ProfileRow) => string | null | undefined>> = {
  User: ({ user }) => user,
  Name: ({ name }) => name,
  Organisation: ({ organisation }) => organisation,
  Status: ({ enabled }) => (enabled ? 'enabled' : 'disabled'),
  Groups: ({ groups }) => groups.map(({ uri }) => uri).join('|'),
  'Emergency group': ({ emergencyGroups }) => emergencyGroups.join('|'),
  Findings: ({ findings }) => findings.join('|'),
  'Last fetch': ({ lastFetch }) => lastFetch,
  Service: ({ service }) => service,
  Document: ({ document }) => document,
};

const ROWS_AT_ONCE = 250;

/** Hands `send` a spreadsheet with a row per selected profile, part by part. */
export async function roster(
  fleet: Fleet,
  caller: Caller,
  { selection, format }: RosterRequest,
  report: Report,
  send: Send,
): Promise<{ rows: number; unknown: readonly string[] }> {
  await fleet.rechecker.settle();
  const { conditions, addresses, unknown } = await select(fleet, caller, selection, report);
  let rows = 0;
  async function* pages(): AsyncGenerator<Cells[]> {
    // The header shares the first page, which gives a workbook's columns their widths.
    const header = [Object.keys(COLUMNS)];
    for (const some of slices(addresses, ROWS_AT_ONCE)) {
      const profiles = await profileRows(fleet, conditions, some);
      report({ step: 'listing', done: (rows += profiles.length), total: addresses.length });
      yield [
        ...header.splice(0),
        ...profiles.map((profile) => Object.values(COLUMNS).map((cellOf) => cellOf(profile) ?? '')),
      ];
    }
    if (header.length > 0) yield header;
  }
  await (format === 'csv' ? sendCsv : sendWorkbook)(pages(), send);
  return { rows, unknown };
}

async function sendCsv(pages: AsyncIterable<Cells[]>, send: Send): Promise<void> {
  await send(Buffer.from(CSV_START));
  for await (const page of pages) await send(Buffer.from(page.map(csvLine).join('')));
}

// A thread of its own, so that neither a radio nor a change waits while a page is packed.
async function sendWorkbook(pages: AsyncIterable<Cells[]>, send: Send): Promise<void> {
  const thread = new Thread<WorkbookPage, Uint8Array>(packageFile('dist/fleet/worker/workbook-thread.js'), undefined);
  try {
    let isFirst = true;
    for await (const rows of pages) {
      const bytes = await thread.call({ rows, isFirst });
      isFirst = false;
      if (bytes.length > 0) await send(bytes);
    }
    await send(await thread.call('end'));
  } finally {
    await thread.close();
  }
}
