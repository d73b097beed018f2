import type { Command } from 'commander';
import type { Api } from './api.js';

export interface RemoteFlags {
  readonly url?: string;
  readonly token?: string;
}

const DEFAULT_URL = 'http://127.0.0.1:8080';

/** A command that talks to a running server. */
export function remoteCommand(program: Command, name: string): Command {
  return program
    .command(name)
    .option('--url <url>', `the server, or its XCAP root (default: XDMS_URL, or ${DEFAULT_URL})`)
    .option(
      '--token <token>',
      "an administrator's or an operator's bearer token (default: XDMS_TOKEN, or XDMS_ADMIN_TOKEN)",
    );
}

export async function connect({ url, token }: RemoteFlags): Promise<Api> {
  const { XDMS_URL, XDMS_TOKEN, XDMS_ADMIN_TOKEN } = process.env;
  const { findApi } = await import('./api.js');
  // An empty --url is an unset variable in a script, and must not fall back to another server.
  return findApi(url ?? (XDMS_URL || DEFAULT_URL), (token ?? (XDMS_TOKEN || XDMS_ADMIN_TOKEN))?.trim());
}
