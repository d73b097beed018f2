import type { Command } from 'commander';
import { explanationText } from './explanation-text.js';
import { readInputAs } from './input.js';
import { print, printJson } from './output.js';

export function addExplain(program: Command): void {
  program
    .command('explain')
    .description('say what a profile means: its user, groups, emergency targets, limits and permissions')
    .argument('<file>', 'a profile in any encoding; - is standard input')
    .option('--json', 'print JSON, with the unstated permissions and whole areas too')
    .action(async (file: string, { json }: { json?: boolean }) => {
      const { readProfile } = await import('../mc/profile/check/read-profile.js');
      const { explainProfile } = await import('../mc/profile/explain/explain.js');
      const explanation = explainProfile(readInputAs(file, readProfile), Date.now());
      if (json) printJson(explanation);
      else print(explanationText(explanation));
    });
}
