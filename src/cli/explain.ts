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
    .option('--anyway', 'explain a profile that is not valid, with its errors; the exit status is still 1')
    .action(async (file: string, { json, anyway }: { json?: boolean; anyway?: boolean }) => {
      const { errorFinding } = await import('../mc/profile/check/judge.js');
      const { readAnyProfile } = await import('../mc/profile/check/read-profile.js');
      const { explainProfile } = await import('../mc/profile/explain/explain.js');
      const { profile, errors } = readInputAs(file, readAnyProfile);
      const verdict = errors && { findings: errors.problems.map(errorFinding), errorCount: errors.faults.length };
      if (!verdict || anyway) {
        const explanation = explainProfile(profile, Date.now(), { verdict });
        if (json) printJson(explanation);
        else print(explanationText(explanation));
      }
      if (!verdict) return;
      const hint = anyway ? [] : [`${file}: not valid. Add --anyway to have it explained all the same.`];
      throw new InputRefused(
        [...verdict.findings.map(({ line, message }) => `${file}:${line}: ${message}`), ...hint].join('\n'),
      );
    });
}
