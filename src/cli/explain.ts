import type { Command } from 'commander';
import { explanationText } from './explanation-text.js';
import { readInputAs } from './input.js';
import { InputRefused, print, printJson } from './output.js';

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('say what a profile means: its user, groups, emergency targets, limits and permissions')
    .argument('<file>', 'a profile in any encoding; - is standard input')
    .option('--json', 'print JSON, with the unstated permissions too')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { errorFinding } = await import('../mc/profile/check/judge.js');
      const { readAnyProfile } = await import('../mc/profile/check/read-profile.js');
      const { explainProfile } = await import('../mc/profile/explain/explain.js');
      const { profile, errors } = readInputAs(file, readAnyProfile);
      const verdict = errors && { findings: errors.problems.map(errorFinding), errorCount: errors.faults.length };
      const explanation = explainProfile(profile, Date.now(), { verdict });
      if (json) printJson(explanation);
      else print(explanationText(explanation));
      // A server may hold such a profile from before, so it is explained; but this is no success.
      if (errors)
        throw new InputRefused(explanation.errors.map(({ line, message }) => `${file}:${line}: ${message}`).join('\n'));
    });
}
