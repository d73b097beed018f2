import { configurationUsages } from '../mc/configuration/usages.js';
import { GROUPS_AUID } from '../mc/group/names.js';
import { groupUsage } from '../mc/group/usage.js';
import { plainUsage } from '../mc/plain-usage.js';
import { profileUsage } from '../mc/profile/usage.js';
import { SERVICES } from '../mc/services.js';
import type { Usage } from '../mc/usage.js';
import { messageOf, SettingsError } from '../runtime/errors.js';
import { capabilitiesUsage } from '../xcap/capabilities.js';
import { directoryUsage } from '../xcap/directory.js';
import type { Settings } from './settings.js';

export type UsageSettings = Pick<
  Settings,
  'editions' | 'strict' | 'ignoreFindings' | 'compat' | 'usages' | 'schemas' | 'limits'
>;

/** The usages of a server, each checking in the thread that calls it. */
export function usagesOf(settings: UsageSettings): Usage[] {
  const { limits, compat } = settings;
  return [
    ...SERVICES.map((service) => profileUsage(service, settings, limits, compat.includes('profile-aliases'))),
    ...configurationUsages(settings, limits),
    // Settings from before groups were built in keep the usage that they declare.
    ...(settings.usages.some(({ auid }) => auid === GROUPS_AUID) ? [] : [groupUsage(settings, limits)]),
    { ...capabilitiesUsage, policy: 'rfc4825-default' },
    { ...directoryUsage, policy: 'directory' },
    ...settings.usages.map(({ schema, ...declared }) =>
      plainUsage({ ...declared, trees: ['users', 'global'], policy: 'rfc4825-default' }, schema, limits),
    ),
  ];
}

/** Finds at the start what would otherwise fail at the first PUT. */
export async function verifyUsages(settings: UsageSettings): Promise<void> {
  const auids = usagesOf(settings).map(({ auid }) => auid);
  const repeated = auids.find((auid, index) => auids.indexOf(auid) < index);
  if (repeated) throw new SettingsError(`usages: there is a usage ${repeated} already. Choose another AUID.`);

  const schemas = [
    ...settings.usages.map(({ schema }, index) => [`usages[${index}].schema`, schema]),
    ...Object.entries(settings.schemas).map(([auid, schema]) => [`schemas["${auid}"]`, schema]),
  ];
  for (const [setting = '', file] of schemas) {
    if (!file) continue;
    try {
      (await import('../xml/libxml.js')).compileSchema(file);
    } catch (error) {
      throw new SettingsError(
        `${setting}: ${file} cannot be used (${messageOf(error).trim()}). Name an XSD whose imports are local files.`,
      );
    }
  }
}
