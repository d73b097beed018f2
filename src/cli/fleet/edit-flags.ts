import type { Command } from 'commander';
import type { FleetEditJson } from '../../http/api/fleet/shapes.js';
import { SettingsError } from '../../runtime/errors.js';
import { quote } from '../../xcap/refusal.js';
import { filled } from './arguments.js';

/** An option as it stood on the command line. Their order tells which name belongs to which group. */
interface Given {
  readonly flag: string;
  readonly value: string;
}

type Details = ReadonlyMap<string, string>;

const OPTIONS: readonly (readonly [flags: string, help: string])[] = [
  ['--add-group <uri>', 'add an on-network group'],
  ['--group-name <name>', "the added or new group's display name"],
  ['--implicit', 'the radio joins the added group by itself'],
  ['--remove-group <uri>', 'remove a group'],
  ['--replace-group <old>', 'replace a group wherever it is named, emergency targets too'],
  ['--with <new>', 'the group that replaces it'],
  ['--emergency-group <uri>', 'send emergency group calls and alerts to this group'],
  ['--set <permission=value>', 'leave a permission true or false, whatever the rules'],
  ['--enable', 'enable the profile'],
  ['--disable', 'disable the profile'],
];

/** The options that add a detail to an edit, with the edits that take it. */
const DETAILS: Readonly<Record<string, readonly string[]>> = {
  'group-name': ['add-group', 'replace-group'],
  implicit: ['add-group'],
  with: ['replace-group'],
};

/** Declares the options, and gives a function that tells their edits, in order, once the line is parsed. */
export function withEdits(command: Command): () => FleetEditJson[] {
  const given: Given[] = [];
  command.optionsGroup('Edits (each may be repeated):');
  for (const [flags, help] of OPTIONS) {
    const flag = flags.slice(2).replace(/ .*/, '');
    if (flags.includes('<')) command.option(flags, help, filled);
    else command.option(flags, help);
    command.on(`option:${flag}`, (value: string | undefined) => given.push({ flag, value: value?.trim() ?? '' }));
  }
  command.optionsGroup('Options:');
  return () => editsOf(given);
}

function editsOf(given: readonly Given[]): FleetEditJson[] {
  const details = new Map(given.filter(({ flag }) => !DETAILS[flag]).map((edit) => [edit, new Map<string, string>()]));
  given.forEach(({ flag, value }, index) => {
    const takers = DETAILS[flag];
    if (!takers) return;
    const takesIt = (other: Given): boolean => takers.includes(other.flag);
    const edit = given.slice(0, index).findLast(takesIt) ?? given.find(takesIt);
    const its = edit && details.get(edit);
    if (!its || its.has(flag)) throw new SettingsError(`--${flag}: give it once after --${takers.join(' or --')}.`);
    its.set(flag, value);
  });
  if (details.size === 0) {
    const edits = OPTIONS.map(([flags]) => flags.replace(/ .*/, '')).filter((flag) => !DETAILS[flag.slice(2)]);
    throw new SettingsError(`Say what to change, with ${edits.join(', ')}.`);
  }
  return [...details].map(([edit, its]) => editOf(edit, its));
}

function editOf({ flag, value: uri }: Given, details: Details): FleetEditJson {
  const name = details.get('group-name');
  switch (flag) {
    case 'add-group':
      return { kind: flag, uri, name, implicit: details.has('implicit') || undefined };
    case 'remove-group':
    case 'emergency-group':
      return { kind: flag, uri };
    case 'replace-group': {
      const replacement = details.get('with');
      if (!replacement) throw new SettingsError('--replace-group: name the new group with --with.');
      return { kind: flag, uri, with: replacement, name };
    }
    case 'set':
      return permissionOf(uri);
    default:
      return { kind: 'status', enabled: flag === 'enable' };
  }
}

function permissionOf(setting: string): FleetEditJson {
  const [, name, value] = /^([^=\s]+)\s*=\s*(true|false)$/i.exec(setting) ?? [];
  if (!name) throw new SettingsError(`--set: ${quote(setting)} is neither PERMISSION=true nor PERMISSION=false.`);
  return { kind: 'permission', name, value: value?.toLowerCase() === 'true' };
}
