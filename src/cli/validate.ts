import type { Command } from 'commander';
import type { ValidateOptions, Validation } from '../mc/validate.js';
import { counted } from '../runtime/counted.js';
import { readInput } from './input.js';
import { EXIT, print, printJson } from './output.js';

interface Flags {
  readonly strict?: boolean;
  readonly json?: boolean;
  readonly config?: string;
}

export function addValidate(program: Command): void {
  program
    .command('validate')
    .description('check profiles, configurations and group documents offline, as the server would')
    .argument('<file...>', 'documents in any encoding; - is standard input')
    .option('--strict', 'refuse a document that has findings')
    .option('--json', 'print an array with one result per file')
    .option('--config <file>', "apply a server's editions, schemas, strict and ignoreFindings")
    .action(async (files: string[], { strict, json, config }: Flags) => {
      const { validate } = await import('../mc/validate.js');
      const options = { ...(config && (await rulesIn(config))), ...(strict && { strict }) };
      const results = files.map((file) => ({ file, ...validate(readInput(file), options) }));
      if (json) printJson(results);
      else print(results.flatMap(report).join('\n'));
      if (results.some(({ valid }) => !valid)) process.exitCode = EXIT.refused;
    });
}

async function rulesIn(config: string): Promise<ValidateOptions> {
  const { readSettingsFile } = await import('../server/settings-file.js');
  const { parseSettings } = await import('../server/settings.js');
  const { verifyUsages } = await import('../server/usages.js');
  const { editions, schemas, strict, ignoreFindings } = readSettingsFile(config);
  const settings = parseSettings({ editions, schemas, strict, ignoreFindings });
  await verifyUsages(settings);
  return settings;
}

function report({
  file,
  valid,
  edition,
  auid,
  formOnly,
  problems,
  problemCount,
  findings,
  findingCount,
}: Validation & { file: string }): string[] {
  const unlisted = problemCount - problems.length + findingCount - findings.length;
  const caveat = findingCount > 0 ? `, with ${counted(findingCount, 'finding')}` : '';
  return [
    ...problems.map(({ line, message }) => `${file}:${line}: ${message}`),
    ...findings.map(({ line, message, id, clause }) => `${file}:${line}: warning: ${message} [${id}, ${clause}]`),
    ...(unlisted > 0 ? [`${file}: and ${unlisted} more`] : []),
    ...(valid
      ? [`${file}: valid (${edition ?? auid ?? ''}${formOnly ? '; well-formed, and no schema is known' : ''})${caveat}`]
      : []),
  ];
}
