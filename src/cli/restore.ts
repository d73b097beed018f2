import { InvalidArgumentError, type Command } from 'commander';
import type { Written } from '../http/api/shapes.js';
import { InputRefused, print } from './output.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';
import { DOCUMENT_HELP, documentIn } from './remote/document.js';
import { awaitingOutcome } from './remote/outcome.js';

export function addRestore(program: Command): void {
  remoteCommand(program, 'restore')
    .description('store an earlier revision again, as a new one; also of a deleted document')
    .argument('<document>', DOCUMENT_HELP)
    .argument('<revision>', 'its number, as history lists it', revisionNumber)
    .action(async (given: string, revision: number, flags: RemoteFlags) => {
      const { jsonBody, ServerRefused } = await import('./remote/api.js');
      const api = await connect(flags);
      const document = documentIn(api, given);
      try {
        const { outcomes } = await awaitingOutcome('`mc-xdms history` shows the new revision once it is stored.', () =>
          api.json<Written>('/restore', jsonBody({ document, revision })),
        );
        const isSame = outcomes[0]?.effect === 'unchanged';
        print(
          isSame
            ? `${document} is already as in revision ${revision}.`
            : `Restored revision ${revision} of ${document}.`,
        );
      } catch (error) {
        const reason = error instanceof ServerRefused && error.failures[0]?.message;
        throw reason ? new InputRefused(`Revision ${revision} cannot be stored now: ${reason}`) : error;
      }
    });
}

function revisionNumber(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('Give a number that mc-xdms history lists.');
  return Number(text);
}
