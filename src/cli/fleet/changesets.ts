import type { Command } from 'commander';
import type { ChangedDocument, ChangesetDetail, ChangesetJson, ChangesetPage } from '../../http/api/fleet/shapes.js';
import { counted } from '../../runtime/counted.js';
import { columns, InputRefused, print, printJson } from '../output.js';
import type { Api } from '../remote/api.js';
import { connect, remoteCommand, type RemoteFlags } from '../remote/command.js';
import { atLeastOne, once, wholeNumber } from './arguments.js';
import { describeCounts } from './delivery.js';

interface Flags extends RemoteFlags {
  readonly key?: string;
  readonly limit?: number;
  readonly json?: true;
}

const PAGE = 1000;

export function addChangesets(program: Command): void {
  remoteCommand(program, 'changesets')
    .description('list the changesets, newest first, or show one')
    .argument('[id]', 'the number of a changeset', wholeNumber)
    .option('--limit <count>', 'only the newest ones', atLeastOne)
    .option('--key <key>', 'the one of an interrupted command; exits 1 if it is not stored', once)
    .option('--json', 'print [{ id, time, caller, message, documents }], or one of them with its items')
    .action(async (id: number | undefined, flags: Flags) => {
      const api = await connect(flags);
      await (id === undefined ? list(api, flags) : show(api, id, flags));
    });
}

async function list(api: Api, { key, limit = Infinity, json }: Flags): Promise<void> {
  const all: ChangesetJson[] = [];
  for (let before: number | null | undefined; before !== null && all.length < limit;) {
    const query: Record<string, string> = { limit: `${Math.min(PAGE, limit - all.length)}`, ...(key && { key }) };
    if (before) query.before = `${before}`;
    const page = await api.json<ChangesetPage>('/fleet/changesets', { query });
    all.push(...page.items);
    before = page.next;
  }
  if (key && all.length === 0)
    throw new InputRefused('No changeset has this key: nothing was stored, unless the server is still at work on it.');
  const rows = all.map(({ id, time, caller, documents, message }) => [`${id}`, time, caller, `${documents}`, message]);
  if (json) printJson(all);
  else if (all.length === 0) print('There are no changesets.');
  else print(columns([['ID', 'Time', 'Caller', 'Documents', 'Message'], ...rows]).join('\n'));
}

async function show(api: Api, id: number, { json }: Flags): Promise<void> {
  const { listed } = await import('./long-answer.js');
  const changeset = await api.json<ChangesetDetail>('/fleet/changeset', { query: { id: `${id}`, limit: '0' } });
  const items = await listed<ChangedDocument>(api, '/fleet/changeset/all', { id: `${id}` });
  const { time, caller, message, documents, delivery } = changeset;
  const rows = items.map((item) => [item.effect, item.document, item.changedSince ? '(changed since)' : '']);
  const facts = `${counted(documents, 'document')}, by ${caller} at ${time}. Delivery: ${describeCounts(delivery)}.`;
  if (json) printJson({ ...changeset, items });
  else print([`Changeset ${id}: ${message}`, facts, ...columns(rows, '  ')].join('\n'));
}
