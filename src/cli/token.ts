import { InvalidArgumentError, type Command } from 'commander';
import { SettingsError } from '../runtime/errors.js';
import { print } from './output.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';

interface Flags extends RemoteFlags {
  readonly services?: string[];
  readonly seconds?: number;
}

export function addToken(program: Command): void {
  remoteCommand(program, 'token')
    .description('mint an access token that a server in rig mode accepts')
    .argument('<id>', "the user's MC service ID, such as sip:alice@example.org")
    .option('--services <list>', 'its scopes (default: mcptt,mcvideo,mcdata)', (list) => list.split(/\s*,\s*/))
    .option('--seconds <number>', 'its lifetime; below -30 it has expired (default: 3600)', wholeNumber)
    .action(async (id: string, flags: Flags) => {
      const { jsonBody, ServerRefused } = await import('./remote/api.js');
      const api = await connect(flags);
      const { services, seconds } = flags;
      try {
        print((await api.json<{ token: string }>('/rig/tokens', jsonBody({ id, services, seconds }))).token);
      } catch (error) {
        if (!(error instanceof ServerRefused)) throw error;
        throw new SettingsError(
          error.status === 404
            ? 'This server mints no tokens. Start it with --rig, and only for tests.'
            : error.message,
        );
      }
    });
}

function wholeNumber(text: string): number {
  if (!/^-?\d{1,9}$/.test(text)) throw new InvalidArgumentError('Give a whole number of seconds.');
  return Number(text);
}
