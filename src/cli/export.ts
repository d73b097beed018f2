import { existsSync, mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../runtime/counted.js';
import { SettingsError } from '../runtime/errors.js';
import { fileNames, isLitter } from '../server/file-layout.js';
import { parseAddress } from '../xcap/uri.js';
import { print } from './output.js';
import { progress } from './progress.js';
import type { Api } from './remote/api.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';
import { withStaging } from './staging.js';

export function addExport(program: Command): void {
  remoteCommand(program, 'export')
    .description('write every document to a folder, byte for byte, as import and --seed read them')
    .argument('<folder>', 'a new or empty folder')
    .action(async (folder: string, flags: RemoteFlags) => {
      const api = await connect(flags);
      const count = await withStaging(vacant(folder), async (staging) => {
        const written = await download(api, staging);
        for (const name of readdirSync(staging)) renameSync(join(staging, name), join(folder, name));
        return written;
      });
      print(`Exported ${counted(count, 'document')} to ${folder}.`);
    });
}

// Mixed with an older export, documents that have been deleted since would come back at the next import.
function vacant(folder: string): string {
  if (!existsSync(folder) || (statSync(folder).isDirectory() && readdirSync(folder).every(isLitter))) return folder;
  throw new SettingsError(`${folder}: this exists and is not an empty folder. Name a new or empty one.`);
}

async function download(api: Api, folder: string): Promise<number> {
  const { readExport } = await import('./remote/export.js');
  let count = 0;
  return readExport(api, (document, xml) => {
    const file = join(folder, ...fileNames(parseAddress(document)));
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, xml, { flag: 'wx' });
    progress(`Exporting document ${++count}`, { often: true });
  });
}
