import { setFlagsFromString } from 'node:v8';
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
  ['--public-url <url>', 'where clients reach the server, if not where it listens'],
  ['--store <location>', 'an SQLite file, :memory: or postgres://… (default: data/xdms.db)'],
  ['--seed <folder>', 'documents to store at the start, where they are absent'],
  ['--master-owner <xui>', 'the user whose UE and UE initial configurations are masters for every device'],
  ['--strict', 'refuse a document that has findings'],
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
TLS, sign-in and limits are set only in that file; docs/settings.md has every key.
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
  let server: RunningServer | undefined = undefined;
  // From before the start, because a SIGHUP that nothing listens for ends the process.
  process.on('SIGHUP', () => void server?.reload());
  // Once a few parsed trees have outlived a collection, V8 would put all later ones on the old heap, which slows
  // writes by a third.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const { runServer } = await import('../server/server.js');
  server = await runServer(settings);
  // Subscriptions live long, and V8 would let garbage grow to several times their size before it collects.
  if (server.sipPort ?? server.sipTlsPort) setFlagsFromString('--heap-growing-percent=25');
  await announce(server, settings);
  await stopped;
  await server.close();
}

/** Standard output gets `name: value` lines for scripts, in one piece; the rest is for people. */
async function announce({ url, xcapRoot, sipPort, sipTlsPort }: RunningServer, settings: Settings): Promise<void> {
  const { auth, insecureOpen, publicUrl, rig, seed } = settings;
  const { samplePath } = await import('../server/seed.js');
  const { hostname } = new URL(url);
  const reach = insecureOpen ? 'on every address that it listens on' : 'from this machine only';
  if (!auth) note(`The server is open: everyone is an administrator, ${reach}. See docs/operators.md to set up auth.`);
  if (rig)
    note('Rig mode is on: administrators can reset documents, script faults and mint tokens. It is for tests only.');
  const lines = [
    `URL: ${url}`,
    `XCAP root: ${xcapRoot}`,
    sipPort && `SIP: sip:${hostname}:${sipPort}`,
    sipTlsPort && `SIP over TLS: sips:${hostname}:${sipTlsPort}`,
    // A browser needs the name in the certificate.
    `Console: ${publicUrl ?? url}/console`,
    !auth && `Try: curl '${xcapRoot}/${samplePath(seed)}'`,
  ];
  print(lines.filter(Boolean).join('\n'));
}
