import { Option, type Command } from 'commander';
import { CLIENTS } from '../fleet/preflight/report.js';
import type { Preflight, PreflightStep } from '../http/api/preflight-shapes.js';
import { counted } from '../runtime/counted.js';
import { SettingsError } from '../runtime/errors.js';
import { EXIT, print, printJson } from './output.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';

interface Flags extends RemoteFlags {
  readonly device?: string;
  readonly client?: string;
  readonly json?: boolean;
}

const INDENT = ' '.repeat(9);

export function addPreflight(program: Command): void {
  remoteCommand(program, 'preflight')
    .description("walk a user's start-up as the server would answer it, and say where it would stall")
    .argument('<user>', "the user's MC service ID, such as sip:alice@example.org")
    .option('--device <id>', "the radio's ID (default: one with no document of its own)")
    .addOption(
      new Option('--client <name>', 'ask where this client does, and fail where it would stop').choices(CLIENTS),
    )
    .option('--json', 'print the steps as JSON')
    .action(async (user: string, flags: Flags) => {
      const report = await ask(user, flags);
      if (flags.json) printJson(report);
      else print([...report.steps.flatMap(stepLines), '', conclusion(report)].join('\n'));
      if (!report.ok) process.exitCode = EXIT.refused;
    });
}

async function ask(user: string, flags: Flags): Promise<Preflight> {
  const { ServerRefused } = await import('./remote/api.js');
  const api = await connect(flags);
  const { device, client } = flags;
  const query = { user, ...(device !== undefined && { device }), ...(client && { client }) };
  try {
    return await api.json<Preflight>('/preflight', { query });
  } catch (error) {
    // Status 1 means a stall, and nothing was walked.
    throw error instanceof ServerRefused ? new SettingsError(error.message) : error;
  }
}

function stepLines({ step, status, title, document, stored, remarks }: PreflightStep): string[] {
  // A group is always stored elsewhere, so that is no news.
  const from = stored && stored !== document && step !== 'group' ? [`from ${stored}`] : [];
  const asked = document === null ? [] : [document, ...from];
  const said = remarks.flatMap(({ level, cause, cure }) => [
    `${level === 'fail' ? 'Cause' : 'Note'}: ${cause}`,
    `Cure: ${cure}`,
  ]);
  const mark = status === 'fail' ? 'FAIL' : status;
  return [mark.padEnd(INDENT.length) + title, ...[...asked, ...said].map((line) => INDENT + line)];
}

function conclusion({ user, device, ok, steps }: Preflight): string {
  const count = (status: PreflightStep['status']): number => steps.filter((step) => step.status === status).length;
  const who = `${user}${device ? ` on ${device}` : ''}`;
  if (!ok) return `${who} is not ready: ${counted(count('fail'), 'step')} of ${steps.length} failed.`;
  const notes = count('note') > 0 ? `, with notes on ${counted(count('note'), 'step')}` : '';
  if (count('skipped') === 0) return `${who} would come up${notes}.`;
  return `Nothing that was checked stalls ${who}${notes}. Not checked: ${counted(count('skipped'), 'step')}.`;
}
