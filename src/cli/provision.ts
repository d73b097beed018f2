import { Option, type Command } from 'commander';
import { faultInProfile } from '../fleet/provisioning/row-fault.js';
import { SERVICES, type Service } from '../mc/services.js';
import { counted } from '../runtime/counted.js';
import { SettingsError } from '../runtime/errors.js';
import { documentPath } from '../xcap/address.js';
import { readInput } from './input.js';
import { print } from './output.js';
import { progress } from './progress.js';
import { connect, remoteCommand, type RemoteFlags } from './remote/command.js';
import { inFile, refusalOf, remarksOn } from './sheet-file.js';

interface Flags extends RemoteFlags {
  readonly template?: string;
  readonly service?: Service;
  readonly message?: string;
  readonly dryRun?: boolean;
  readonly encoding?: string;
}

const PLANS = { created: 'create', changed: 'change', unchanged: 'leave ', deleted: 'delete' };

export function addProvision(program: Command): void {
  remoteCommand(program, 'provision')
    .description('store one profile per row of a spreadsheet; all or nothing')
    .argument('<sheet>', 'the spreadsheet, as CSV or .xlsx; - is standard input')
    .option('--template <file>', 'a profile with {{column}} where a cell belongs')
    .addOption(
      new Option('--service <name>', "use this service's built-in template").choices(SERVICES).conflicts('template'),
    )
    .option('--message <text>', 'why, for the list of changesets')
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
  const { builtInTemplate } = await import('../fleet/provisioning/built-in.js');
  const { allProfilesOf } = await import('../fleet/provisioning/profiles.js');
  const { readTemplate } = await import('../fleet/provisioning/template.js');
  const { openTables } = await import('../fleet/sheets/open.js');
  const { noteFindings, sendBatch, tally } = await import('./remote/batch.js');
  const { dryRun = false, encoding, service, message } = flags;
  const remark = remarksOn(file);

  const source = flags.template === undefined ? service && builtInTemplate(service) : readInput(flags.template);
  if (!source) throw new SettingsError('Give --template FILE, or --service NAME for a built-in template.');
  const template = await inFile(flags.template ?? 'template', () => readTemplate(source));
  const tables = await inFile(file, () => openTables(readInput(file), encoding, remark));
  const api = await connect(flags);
  const { limits, phoneDomains } = api.server;
  const onProgress = (done: number, total: number): void =>
    progress(`Filling in row ${done} of ${total}`, { often: true });
  const { profiles, faults: ownFaults } = await inFile(file, () =>
    allProfilesOf(template, tables, { ...limits, phoneDomains, remark, onProgress }),
  );

  // With bad rows the server still judges the others, so that one run reports all.
  const verdicts = await sendBatch(api, profiles, {
    action: 'provision',
    message,
    dryRun: dryRun || ownFaults.length > 0,
  });
  const refusals = verdicts.failures.flatMap(({ item, problems }) =>
    problems.map((problem) => faultInProfile(item.line, problem)),
  );
  if (ownFaults.length + refusals.length > 0) throw refusalOf(file, [...ownFaults, ...refusals]);

  await noteFindings(api, verdicts, ({ line }) => `${file}:${line}`);
  const summary = `${counted(profiles.length, 'profile')}: ${tally(verdicts)}.`;
  const plan = dryRun
    ? verdicts.outcomes.map(({ effect, item }) => `${PLANS[effect]} ${documentPath(item.address)}`)
    : [];
  print([...plan, dryRun ? `Dry run of ${summary} Nothing was stored.` : `Provisioned ${summary}`].join('\n'));
}
