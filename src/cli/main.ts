#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { codeOf, SettingsError } from '../runtime/errors.js';
import { packageVersion } from '../runtime/version.js';
import { addBackup } from './backup.js';
import { addCopyStore } from './copy-store.js';
import { addExplain } from './explain.js';
import { addExport } from './export.js';
import { addFleetCommands } from './fleet/commands.js';
import { addHistory } from './history.js';
import { addImport } from './import.js';
import { addMo } from './mo.js';
import { EXIT, InputRefused, note } from './output.js';
import { addPreflight } from './preflight.js';
import { addProvision } from './provision.js';
import { addRestore } from './restore.js';
import { addServe } from './serve.js';
import { addToken } from './token.js';
import { addValidate } from './validate.js';

// Each command imports its work when it runs, so that none pays at its start for another's libraries.
const program = new Command('mc-xdms')
  .description('An XCAP server for MCPTT, MCVideo and MCData user profiles, and its tools')
  .version(packageVersion())
  .showHelpAfterError('(add --help for usage)')
  .addHelpText('after', '\nExit status: 0 done, 1 the input was refused, 2 wrong usage or settings.')
  .exitOverride();
addServe(program);
addValidate(program);
addExplain(program);
addPreflight(program);
addMo(program);
addImport(program);
addExport(program);
addBackup(program);
addCopyStore(program);
addProvision(program);
addFleetCommands(program);
addHistory(program);
addRestore(program);
addToken(program);

// As in `mc-xdms explain profile.xml | head`. And a server goes on without its output, as on a full disk.
process.stdout.on('error', (error) => {
  if (codeOf(error) !== 'EPIPE' && program.args[0] !== 'serve') throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? EXIT.done : EXIT.usage;
  } else if (error instanceof SettingsError || error instanceof InputRefused) {
    note(error.message);
    process.exitCode = error instanceof InputRefused ? EXIT.refused : EXIT.usage;
  } else {
    throw error;
  }
}
