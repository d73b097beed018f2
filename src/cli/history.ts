import type { Command } from 'commander';
import type { RevisionJson } from '../http/api/shapes.js';
import { columns, print, printJson } from './output.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';
import { DOCUMENT_HELP, documentIn } from './remote/document.js';

export function addHistory(program: Command): void {
  remoteCommand(program, 'history')
    .description("list a document's revisions, newest first; also of a deleted one")
    .argument('<document>', DOCUMENT_HELP)
    .option('--json', 'print an array with one item per revision')
    .action(async (given: string, flags: RemoteFlags & { json?: boolean }) => {
      const api = await connect(flags);
      const revisions = await api.json<RevisionJson[]>('/history', { query: { document: documentIn(api, given) } });
      const rows = revisions.map(({ revision, time, author, action }) => [`${revision}`, time, author, action]);
      if (flags.json) printJson(revisions);
      else print(columns([['Revision', 'Time', 'Author', 'Action'], ...rows]).join('\n'));
    });
}
