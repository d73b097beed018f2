import { InvalidArgumentError, type Command } from 'commander';
import type { SelectionJson } from '../../http/api/fleet/shapes.js';
import { SERVICES, type Service } from '../../mc/services.js';
import { normalizeXui } from '../../xcap/address.js';
import { InputRefused } from '../output.js';
import { once, repeated } from './arguments.js';

export interface SelectionFlags {
  readonly organisation?: string;
  readonly inGroup?: string;
  readonly user?: string[];
  readonly users?: string;
  readonly service?: Service;
  readonly finding?: string;
  readonly all?: true;
}

export function withSelection(command: Command): Command {
  return command
    .optionsGroup('Selection (exact matches, combined with "and"):')
    .option('--organisation <name>', 'the profiles of this organisation', once)
    .option('--in-group <uri>', 'those that have this group', once)
    .option('--user <id>', 'those of this user; repeat it for several', repeated)
    .option('--users <file>', 'those of the users in a list, a CSV file or a workbook; - for standard input', once)
    .option('--service <service>', SERVICES.join(', '), service)
    .option('--finding <id>', 'those with this finding', once)
    .option('--all', 'every profile')
    .optionsGroup('Options:');
}

function service(value: string, earlier: string | undefined): Service {
  const named = SERVICES.find((known) => known === once(value, earlier).toLowerCase());
  if (!named) throw new InvalidArgumentError(`The services are ${SERVICES.join(', ')}.`);
  return named;
}

/** Absent if no flag selects. */
export async function selectionOf(flags: SelectionFlags): Promise<SelectionJson | undefined> {
  const { organisation, inGroup: group, service, finding, all } = flags;
  const selection = { organisation, group, service, finding, all, users: await usersOf(flags) };
  return Object.values(selection).some((value) => value !== undefined) ? selection : undefined;
}

async function usersOf({ user, users: file }: SelectionFlags): Promise<string[] | undefined> {
  if (file === undefined) return user;
  const { usersInFile } = await import('../sheet-file.js');
  const listed = await usersInFile(file);
  if (!user) return listed;
  const known = new Set(listed.map(normalizeXui));
  const absent = user.find((id) => !known.has(normalizeXui(id)));
  if (absent === undefined) return user;
  throw new InputRefused(`--user and --users must both hold, and ${file} does not list ${absent}. Add the user to it.`);
}
