import type { Command } from 'commander';
import { documentPath } from '../xcap/address.js';
import { readInput } from './input.js';
import { counted, note, print } from './output.js';
import { Fault, inFile, refusalOf } from './provisioning/fault.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';

interface Flags extends RemoteFlags {
  readonly template: string;
  readonly dryRun?: boolean;
  readonly encoding?: string;
}

const PLANS = { created: 'create', changed: 'change', unchanged: 'leave ', deleted: 'delete' };

export function addProvision(program: Command): void {
  remoteCommand(program, 'provision')
    .description('store one profile per row of a spreadsheet; all or nothing')
    .argument('<csv>', 'the spreadsheet, saved as CSV; - is standard input')
    .requiredOption('--template <file>', 'a profile with {{column}} where a cell belongs')
    .option('--dry-run', 'show what would be created, changed or left alone, and store nothing')
    .option('--encoding <name>', 'the code page of a CSV that is not Unicode, such as windows-1250')
    .addHelpText(
      'after',
      `
{{#column}}…{{/column}} repeats for each item of a cell such as a|b|c: {{.}} is the item, and
{{@index}} counts from 1. See docs/provisioning.md, and examples/ for a template and its CSV.`,
    )
    .action(provision);
}

async function provision(file: string, flags: Flags): Promise<void> {
  const { readTemplate } = await import('./provisioning/template.js');
  const { decodeCsv } = await import('./provisioning/csv-text.js');
  const { readSheet } = await import('./provisioning/sheet.js');
  const { profilesOf } = await import('./provisioning/profiles.js');
  const { noteFindings, sendBatch, tally } = await import('./remote/batch.js');
  const { dryRun = false, encoding } = flags;
  const remark = (line: number, text: string): void => note(`${file}:${line}: note: ${text}`);

  const template = inFile(flags.template, () => readTemplate(readInput(flags.template)));
  const text = inFile(file, () => decodeCsv(readInput(file), encoding, remark));
  const api = await connect(flags);
  const { limits } = api.server;
  const sheet = inFile(file, () => readSheet(text, template.columns, limits.batchDocuments, remark));
  const { profiles, faults } = inFile(file, () => profilesOf(template, sheet.rows, limits.batchBytes));
  const ownFaults = [...sheet.faults, ...faults];

  // With bad rows the server still judges the others, so that one run reports all.
  const verdicts = await sendBatch(api, profiles, { action: 'provision', dryRun: dryRun || ownFaults.length > 0 });
  const refusals = verdicts.failures.flatMap(({ item, problems }) =>
    problems.map((problem) => Fault.inProfile(item.line, problem)),
  );
  if (ownFaults.length + refusals.length > 0) throw refusalOf(file, [...ownFaults, ...refusals]);

  await noteFindings(api, verdicts, ({ line }) => `${file}:${line}`);
  const summary = `${counted(profiles.length, 'profile')}: ${tally(verdicts)}.`;
  const plan = dryRun
    ? verdicts.outcomes.map(({ effect, item }) => `${PLANS[effect]} ${documentPath(item.address)}`)
    : [];
  print([...plan, dryRun ? `Dry run of ${summary} Nothing was stored.` : `Provisioned ${summary}`].join('\n'));
}
