import { appendFileSync, existsSync, renameSync, statSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import type { Command } from 'commander';
import type { RosterRequest, RosterResult } from '../../http/api/fleet/shapes.js';
import { counted } from '../../runtime/counted.js';
import { SettingsError } from '../../runtime/errors.js';
import { note, print, printJson } from '../output.js';
import type { Api } from '../remote/api.js';
import { connect, remoteCommand, type RemoteFlags } from '../remote/command.js';
import { withStaging } from '../staging.js';
import { selectionOf, withSelection, type SelectionFlags } from './selection.js';

export function addRoster(program: Command): void {
  withSelection(remoteCommand(program, 'roster'))
    .description('write a spreadsheet with a row per profile; of all profiles, unless some are selected')
    .argument('<file>', 'ends in .csv or .xlsx; an existing one is replaced')
    .option('--json', 'print { file, rows }')
    .action(async (file: string, flags: RemoteFlags & SelectionFlags & { json?: true }) => {
      const format = extname(file).slice(1).toLowerCase();
      if (format !== 'csv' && format !== 'xlsx') throw new SettingsError(`${file}: name a .csv or .xlsx file.`);
      if (existsSync(file) && !statSync(file).isFile()) throw new SettingsError(`${file}: this is no file.`);
      const selection = (await selectionOf(flags)) ?? { all: true };
      const api = await connect(flags);
      const { rows, unknown } = await withStaging(dirname(file), async (staging) => {
        const result = await download(api, { selection, format }, join(staging, 'roster'));
        renameSync(join(staging, 'roster'), file);
        return result;
      });
      for (const user of unknown) note(`warning: ${user} has no profile.`);
      if (flags.json) printJson({ file, rows });
      else print(`Wrote ${counted(rows, 'profile')} to ${file}.`);
    });
}

async function download(api: Api, request: RosterRequest, file: string): Promise<RosterResult> {
  const { jsonBody } = await import('../remote/api.js');
  const { brokenOff } = await import('../remote/exchange.js');
  const { resultOf } = await import('./long-answer.js');
  const response = await api.open('/fleet/roster', jsonBody(request));
  const result = await resultOf<RosterResult>(response, { data: (bytes) => appendFileSync(file, bytes) });
  if (statSync(file).size !== result.bytes) throw brokenOff();
  return result;
}
