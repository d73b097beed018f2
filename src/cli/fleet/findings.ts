import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import type { DocumentWithFinding, FindingCounts } from '../../http/api/fleet/shapes.js';
import { columns, note, print, printJson } from '../output.js';
import type { Api } from '../remote/api.js';
import { connect, remoteCommand, type RemoteFlags } from '../remote/command.js';
import { filled } from './arguments.js';

const PATIENCE_MS = 3000;

export function addFindings(program: Command): void {
  remoteCommand(program, 'findings')
    .description("count the fleet's findings, or list the documents that have one")
    .argument('[id]', 'a finding, such as unknown-implicit-group', filled)
    .option('--json', 'print [{ id, documents }], or the documents of one finding')
    .action(async (id: string | undefined, flags: RemoteFlags & { json?: true }) => {
      const api = await connect(flags);
      const { items, rechecking } = await countsOf(api);
      if (rechecking) note('warning: the rules have changed, and the server has not yet rechecked every document.');
      if (id !== undefined) return listDocuments(api, id, items.find((item) => item.id === id)?.cure, flags.json);
      const rows = items.map((item) => [`${item.documents}`, item.id, item.title]);
      if (flags.json) printJson(items.map((item) => ({ id: item.id, documents: item.documents })));
      else if (rows.length === 0) print('No document has a finding.');
      else print(columns([['Documents', 'Finding', 'Meaning'], ...rows]).join('\n'));
    });
}

// A small fleet is rechecked in a moment, and final counts are worth that wait.
async function countsOf(api: Api): Promise<FindingCounts> {
  for (const deadline = Date.now() + PATIENCE_MS; ;) {
    const counts = await api.json<FindingCounts>('/fleet/findings');
    if (!counts.rechecking || Date.now() >= deadline) return counts;
    await sleep(250);
  }
}

async function listDocuments(api: Api, finding: string, cure: string | undefined, json = false): Promise<void> {
  const { listed } = await import('./long-answer.js');
  const documents = (await listed<DocumentWithFinding>(api, '/fleet/finding/all', { id: finding })).map(
    ({ document }) => document,
  );
  if (json) printJson(documents);
  else if (documents.length > 0) print(documents.join('\n'));
  if (!json) note(cure ?? 'No document has this finding.');
}
