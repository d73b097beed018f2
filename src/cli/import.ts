import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { counted } from '../runtime/counted.js';
import { SettingsError } from '../runtime/errors.js';
import { InputRefused, note, print } from './output.js';
import { progress } from './progress.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';

export function addImport(program: Command): void {
  remoteCommand(program, 'import')
    .description('store an export, or loose documents at the addresses that they give; all or nothing')
    .argument('<path...>', 'folders, and profiles, configurations or groups in any encoding')
    .option('--message <text>', 'why, for the list of changesets')
    .action(importFiles);
}

async function importFiles(paths: string[], flags: RemoteFlags & { message?: string }): Promise<void> {
  const missing = paths.find((path) => !existsSync(path));
  if (missing !== undefined) throw new SettingsError(`${missing}: there is no such file or folder`);
  const { atFileLine, readDocumentFiles } = await import('../server/document-files.js');
  const { noteFindings, sendBatch, tally } = await import('./remote/batch.js');
  const { withOwnRoots } = await import('../server/own-roots.js');
  const api = await connect(flags);

  progress('Reading the files');
  const { documents, complaints, skipped } = readDocumentFiles(paths, api.server.limits.documentBytes);
  for (const file of skipped) note(`${file}: skipped, because it is neither part of an export nor named *.xml`);
  if (documents.length + complaints.length === 0)
    throw new InputRefused(`There are no documents in ${paths.join(', ')}. Name an export's folder, or XML files.`);

  const filled = documents.map((document) => withOwnRoots(document, api.server.xcapRoot));
  const verdicts = await sendBatch(api, filled, {
    action: 'import',
    message: flags.message,
    dryRun: complaints.length > 0,
  });
  const refusals = verdicts.failures.flatMap(({ item, problems }) =>
    problems.map(({ line, message }) => atFileLine(item.file, line, message)),
  );
  const refused = complaints.length + verdicts.failures.length;
  if (refused > 0)
    throw new InputRefused(
      [...complaints, ...refusals, `${counted(refused, 'file')} refused; nothing was stored.`].join('\n'),
    );
  await noteFindings(api, verdicts, ({ file }, line) => `${file}:${line}`);
  print(`Imported ${counted(documents.length, 'document')}: ${tally(verdicts)}.`);
}
