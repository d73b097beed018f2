import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { DeliveryCounts, DeliveryJson, DeliveryPage } from '../../http/api/fleet/shapes.js';
import { counted } from '../../runtime/counted.js';
import { SettingsError } from '../../runtime/errors.js';
import { columns, InputRefused, note, print, printJson } from '../output.js';
import { progress } from '../progress.js';
import type { Api } from '../remote/api.js';
import { connect, remoteCommand, type RemoteFlags } from '../remote/command.js';
import { DOCUMENT_HELP, documentIn } from '../remote/document.js';
import { wholeNumber } from './arguments.js';

interface Flags extends RemoteFlags {
  readonly changeset?: number;
  readonly pending?: true;
  readonly wait?: number;
  readonly json?: true;
}

type Query = Record<string, string>;

const POLL_MS = 1000;
const CAVEAT = 'A fetch shows that the radio got the document. It does not prove that the radio applied it.';

export function addDelivery(program: Command): void {
  remoteCommand(program, 'delivery')
    .description('tell whether the owners have fetched a document, or the profiles of a changeset')
    .argument('[document]', DOCUMENT_HELP)
    .option('--changeset <id>', 'the profiles of this changeset', wholeNumber)
    .option('--pending', 'list only those that are pending')
    .option('--wait <seconds>', 'wait until none is pending; exits 1 if some still are', wholeNumber)
    .option('--json', 'print [{ document, state }], with times')
    .addHelpText('after', `\n${CAVEAT}`)
    .action(tellDelivery);
}

export function describeCounts({ fetched, notified, pending }: DeliveryCounts): string {
  return `${fetched} fetched, ${notified} notified, ${pending} pending`;
}

async function tellDelivery(document: string | undefined, flags: Flags): Promise<void> {
  if ((document === undefined) === (flags.changeset === undefined))
    throw new SettingsError('Name either a document, or a changeset with --changeset.');
  const { listed } = await import('./long-answer.js');
  const api = await connect(flags);
  const query: Query = document ? { document: documentIn(api, document) } : { changeset: `${flags.changeset ?? ''}` };
  if (api.server.open) note('warning: this server has no auth, so it cannot tell an owner from anyone else.');
  if (flags.wait !== undefined) await waitForRadios(api, query, Date.now() + flags.wait * 1000);

  const all = await listed<DeliveryJson>(api, '/fleet/delivery/all', query);
  const counts = { fetched: 0, notified: 0, pending: 0 };
  for (const { state } of all) counts[state]++;
  const shown = flags.pending ? all.filter(({ state }) => state === 'pending') : all;
  if (flags.json) printJson(shown);
  else print([...table(shown), `${describeCounts(counts)}.`, CAVEAT].join('\n'));
  if (all.length === 0) note('warning: no profile of this changeset exists, so there is nothing to deliver.');
  if (flags.wait !== undefined && counts.pending > 0)
    throw new InputRefused(`${counted(counts.pending, 'document')} still pending after ${flags.wait} s.`);
}

async function waitForRadios(api: Api, query: Query, deadline: number): Promise<void> {
  for (let said = ''; ;) {
    const { counts } = await api.json<DeliveryPage>('/fleet/delivery', { query: { ...query, limit: '0' } });
    if (counts.pending === 0 || Date.now() >= deadline) return;
    const text = `Waiting: ${describeCounts(counts)}`;
    if (process.stderr.isTTY) progress(text);
    else if (text !== said) note((said = text));
    await sleep(Math.min(POLL_MS, deadline - Date.now()));
  }
}

function table(deliveries: readonly DeliveryJson[]): string[] {
  const rows = deliveries.map(({ state, fetched, notified, modified, lastFetch, name = '', document }) => [
    state,
    fetched ?? notified ?? modified,
    lastFetch ?? 'never',
    name,
    document,
  ]);
  return rows.length > 0 ? columns([['State', 'Since', 'Last fetch', 'Name', 'Document'], ...rows]) : [];
}
