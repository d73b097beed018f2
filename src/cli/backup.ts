import { createHash } from 'node:crypto';
import { existsSync, renameSync, statSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Command } from 'commander';
import { SettingsError } from '../runtime/errors.js';
import { flushing } from '../runtime/flushing.js';
import { print } from './output.js';
import { progress } from './progress.js';
import type { Api } from './remote/api.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';
import { withStaging } from './staging.js';

const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(2)} MB`;

export function addBackup(program: Command): void {
  remoteCommand(program, 'backup')
    .description('copy the store, history included, while the server runs')
    .argument('<file>', 'a new file; serve --store opens it')
    .action(async (file: string, flags: RemoteFlags) => {
      const api = await connect(flags);
      const size = await withStaging(dirname(vacant(file)), async (staging) => {
        const copy = join(staging, 'backup');
        const bytes = await download(api, copy);
        renameSync(copy, vacant(file));
        return bytes;
      });
      print(`Backed up ${megabytes(size)} to ${file}.`);
    });
}

// An existing file may be a live store or the only good backup, and SQLite would apply a stray log to the copy.
function vacant(file: string): string {
  const isTaken = (name: string): boolean => existsSync(name) && !(statSync(name).isFile() && !statSync(name).size);
  const taken = [file, `${file}-wal`].find(isTaken);
  if (taken) throw new SettingsError(`${taken}: this exists, and a backup overwrites nothing. Name a new file.`);
  return file;
}

async function download(api: Api, file: string): Promise<number> {
  const { brokenOff, chunksOf } = await import('./remote/exchange.js');
  progress('Waiting for the server to copy its store');
  const response = await api.open('/backup');
  const handle = await open(file, 'wx+', 0o600);
  const hash = createHash('sha256');
  let size = 0;
  try {
    await flushing(handle, async () => {
      for await (const chunk of chunksOf(response)) {
        hash.update(chunk);
        await handle.appendFile(chunk);
        progress(`Received ${megabytes((size += chunk.length))}`, { often: true });
      }
    });
    if (size !== (await statedSize(handle))) throw brokenOff();
    // Release 0.1 sends none.
    const digest = /sha-256=:([^:]*):/.exec(String(response.headers['repr-digest']))?.[1];
    if (digest && digest !== hash.digest('base64'))
      throw new SettingsError("The backup was damaged on its way: its SHA-256 is not the server's. Try again.");
    return size;
  } finally {
    await handle.close();
  }
}

/** An SQLite file begins with the size of its pages, where 1 is 65,536, and their number. */
async function statedSize(handle: FileHandle): Promise<number | undefined> {
  const { buffer: header } = await handle.read(Buffer.alloc(32), 0, 32, 0);
  if (header.toString('latin1', 0, 16) !== 'SQLite format 3\0') return undefined;
  const pageSize = header.readUInt16BE(16);
  return (pageSize === 1 ? 65_536 : pageSize) * header.readUInt32BE(28);
}
