import type { Command } from 'commander';
import { connect, remoteCommand, type RemoteFlags } from '../remote/command.js';
import { wholeNumber } from './arguments.js';

interface Flags extends RemoteFlags {
  readonly dryRun?: true;
  readonly message?: string;
  readonly skipChanged?: true;
  readonly json?: true;
}

export function addUndo(program: Command): void {
  remoteCommand(program, 'undo')
    .description('restore the bytes from before a changeset, as a new changeset; all or nothing')
    .argument('<id>', 'the number of a changeset', wholeNumber)
    .option('--skip-changed', 'leave alone what has changed since, or whose earlier revision is no longer kept')
    .option('--dry-run', 'show counts and sample differences, and store nothing')
    .option('--message <text>', 'why; kept with the changeset')
    .option('--json', 'print { changeset, changed, unchanged }')
    .action(async (changeset: number, flags: Flags) => {
      const { dryRun, message, skipChanged, json } = flags;
      const request = { changeset, dryRun, message, skipChanged };
      const { submit } = await import('./submit.js');
      await submit(await connect(flags), '/fleet/undo', request, { noun: 'document', json });
    });
}
