import { Option, type Command } from 'commander';
import { SettingsError } from '../runtime/errors.js';
import type { RunningServer } from '../server/server.js';
import type { RawSettings } from '../server/settings-file.js';
import type { Settings } from '../server/settings.js';
import { note, print } from './output.js';

const FLAGS: readonly (readonly [flag: string, help: string])[] = [
  ['--config <file>', 'a settings file, YAML or JSON'],
  ['--host <address>', 'the address to listen on (default: 127.0.0.1)'],
  ['--port <number>', 'the HTTP port; 0 takes a free one (default: 8080)'],
  ['--root <path>', 'the XCAP root (default: /xcap-root)'],
  ['--store <location>', 'an SQLite file, :memory: or postgres://… (default: data/xdms.db)'],
  ['--seed <folder>', 'documents to store at the start, where they are absent'],
  ['--strict', 'refuse a profile that has findings'],
  ['--sip-port <number>', 'take xcap-diff subscriptions on this UDP and TCP port'],
  ['--rig', 'add the routes for test rigs: reset, requests, faults, tokens'],
  ['--insecure-open', 'without auth, allow any address and host name'],
  ['--log-level <level>', 'trace, debug, info, warn, error, fatal or silent (default: info)'],
];

const variableOf = ({ long = '' }: Option): string => `XDMS_${long.slice(2).replaceAll('-', '_').toUpperCase()}`;

export function addServe(program: Command): void {
  const options = FLAGS.map(([flag, help]) => new Option(flag, help));
  const command = program
    .command('serve')
    .description('run the server')
    .addHelpText(
      'after',
      `
Each flag is also a variable (--sip-port is XDMS_SIP_PORT) and a key in the settings file (sipPort).
Flags win over variables, and those over the file. XDMS_ADMIN_TOKEN sets the administrator's token.
SIGHUP reloads certificates, keys and Digest users. SIGTERM finishes the requests under way.`,
    )
    .action(async (flags: RawSettings) => serve(await settingsFrom({ ...fromEnvironment(options), ...flags })));
  for (const option of options) command.addOption(option);
}

// Commander would take XDMS_STRICT=false for true, because the variable is set.
function fromEnvironment(options: readonly Option[]): RawSettings {
  const settings: RawSettings = {};
  for (const option of options) {
    const text = process.env[variableOf(option)];
    if (!text) continue;
    if (option.isBoolean() && !/^(?:true|false|yes|no|on|off|1|0)$/i.test(text)) {
      throw new SettingsError(`${variableOf(option)}: give true or false.`);
    }
    settings[option.attributeName()] = option.isBoolean() ? /^(?:true|yes|on|1)$/i.test(text) : text;
  }
  return settings;
}

async function settingsFrom({ config, ...given }: RawSettings): Promise<Settings> {
  const { parseSettings } = await import('../server/settings.js');
  const fromFile =
    typeof config === 'string' ? (await import('../server/settings-file.js')).readSettingsFile(config) : {};
  for (const key of ['port', 'sipPort']) if (typeof given[key] === 'string') given[key] = Number(given[key] || NaN);
  const adminToken = process.env.XDMS_ADMIN_TOKEN;
  return parseSettings({
    ...fromFile,
    ...given,
    ...(adminToken && { auth: { ...(fromFile.auth as object), adminToken } }),
  });
}

async function serve(settings: Settings): Promise<void> {
  const stopped = new Promise((resolve) => process.on('SIGTERM', resolve).on('SIGINT', resolve));
  const starting = import('../server/server.js').then(({ runServer }) => runServer(settings));
  process.on(
    'SIGHUP',
    () =>
      void starting.then(
        (server) => server.reload(),
        () => undefined,
      ),
  );
  const server = await starting;
  await announce(server, settings);
  await stopped;
  await server.close();
}

/** Standard output gets `name: value` lines for scripts; the rest is for people. */
async function announce({ url, xcapRoot, sipPort, sipTlsPort }: RunningServer, settings: Settings): Promise<void> {
  const { hostname } = new URL(url);
  const sip = sipPort ? `SIP: sip:${hostname}:${sipPort}\n` : '';
  const sips = sipTlsPort ? `SIP over TLS: sips:${hostname}:${sipTlsPort}\n` : '';
  print(`URL: ${url}\nXCAP root: ${xcapRoot}\n${sip}${sips}Console: ${url}/console`);
  if (!settings.auth) {
    const { samplePath } = await import('../server/seed.js');
    print(`Try: curl '${xcapRoot}/${samplePath(settings.seed)}'`);
    const reach = settings.insecureOpen ? 'on every address that it listens on' : 'from this machine only';
    note(`The server is open: everyone is an administrator, ${reach}. See docs/operators.md to set up auth.`);
  }
  if (settings.rig)
    note(
      'Rig mode is on: administrators can reset all documents, script faults and mint tokens. Never use it in service.',
    );
}
