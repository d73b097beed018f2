import type { Command } from 'commander';
import { SettingsError } from '../../runtime/errors.js';
import { connect, remoteCommand, type RemoteFlags } from '../remote/command.js';
import { withEdits } from './edit-flags.js';
import { selectionOf, withSelection, type SelectionFlags } from './selection.js';

interface Flags extends RemoteFlags, SelectionFlags {
  readonly dryRun?: true;
  readonly message?: string;
  readonly force?: true;
  readonly skipUnknown?: true;
  readonly json?: true;
}

export function addChange(program: Command): void {
  const command = withSelection(remoteCommand(program, 'change'));
  const givenEdits = withEdits(command);
  command
    .description('edit many profiles in one step; all or nothing')
    .option('--dry-run', 'show counts and sample differences, and store nothing')
    .option('--message <text>', 'why; kept with the changeset')
    .option('--force', 'even if an emergency call or alert is left without a target')
    .option('--skip-unknown', 'even if some of the named users have no profile')
    .option('--json', 'print { changeset, changed, unchanged }')
    .action(async (flags: Flags) => {
      const selection = await selectionOf(flags);
      if (!selection) {
        throw new SettingsError(
          'Select the profiles with --organisation, --in-group, --user, --users, --service or --finding, or pass --all.',
        );
      }
      const { dryRun, message, force, skipUnknown, json } = flags;
      const request = { selection, edits: givenEdits(), dryRun, message, force, skipUnknown };
      const { submit } = await import('./submit.js');
      await submit(await connect(flags), '/fleet/change', request, { noun: 'profile', json });
    });
}
