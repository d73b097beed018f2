import type { Command } from 'commander';
import { counted } from '../runtime/counted.js';
import { InputRefused, print } from './output.js';
import { progress } from './progress.js';

export function addCopyStore(program: Command): void {
  program
    .command('copy-store')
    .description('copy a store that is not in use, with tags, history and feed, between SQLite and PostgreSQL')
    .argument('<from>', 'an SQLite file or a postgres:// URL; it is left as it is')
    .argument('<to>', 'a new file, or the URL of an empty database')
    .action(async (from: string, to: string) => {
      const { CopyFailed, copyStore } = await import('../store/copy/copy-store.js');
      const {
        documents = 0,
        revisions = 0,
        changes = 0,
      } = await copyStore(from, to, ({ step, table, done, total }) =>
        progress(`${step} ${table}: ${done} of ${total}`, { often: done < total }),
      ).catch((error: unknown) => {
        throw error instanceof CopyFailed ? new InputRefused(error.message) : error;
      });
      print(
        `Copied and verified ${counted(documents, 'document')} (deleted ones too), ${counted(revisions, 'revision')} and ${counted(changes, 'change')} of the feed.`,
      );
    });
}
