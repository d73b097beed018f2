import { Option, type Command } from 'commander';
import type { Note } from '../mc/profile/management-object/notes.js';
import { readInputAs } from './input.js';
import { note, print, printJson } from './output.js';

export function addMo(program: Command): void {
  const mo = program.command('mo').description('convert between an MCPTT profile and its OMA DM management object');

  mo.command('export')
    .description('print a profile as its management object, and list what is left out')
    .argument('<file>', 'an MCPTT profile in any encoding; - is standard input')
    .addOption(
      new Option('--format <format>', 'TNDS, or a map from node path to value')
        .choices(['tnds', 'json'])
        .default('tnds'),
    )
    .action(async (file: string, { format }: { format: 'tnds' | 'json' }) => {
      const { readProfile } = await import('../mc/profile/check/read-profile.js');
      const { exportProfile } = await import('../mc/profile/management-object/export.js');
      const { tnds, nodes, notes } = readInputAs(file, (bytes) => exportProfile(readProfile(bytes), Date.now()));
      if (format === 'json') printJson(nodes);
      else print(tnds.trimEnd());
      list(file, notes);
    });

  mo.command('import')
    .description('print the Rel-16 profile that a management object holds, and list what is left out')
    .argument('<file>', 'TNDS in any encoding; - is standard input')
    .action(async (file: string) => {
      const { importManagementObject } = await import('../mc/profile/management-object/import.js');
      const { xml, notes } = readInputAs(file, importManagementObject);
      print(xml.trimEnd());
      list(file, notes);
    });

  mo.command('ddf')
    .description('print the device description of the management object')
    .action(async () => {
      const { describeManagementObject } = await import('../mc/profile/management-object/write-tree.js');
      print(describeManagementObject().trimEnd());
    });
}

function list(file: string, notes: readonly Note[]): void {
  for (const { path, line, message } of notes) note(`${line ? `${file}:${line}` : file}: ${path}: ${message}`);
}
