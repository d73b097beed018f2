// The public library. What is exported here is released.
import { readProfile, type ProfileFile } from './mc/profile/check/read-profile.js';
import { explainProfile } from './mc/profile/explain/explain.js';
import type { Explanation } from './mc/profile/explain/explanation.js';
import { exportProfile, type ManagementObject } from './mc/profile/management-object/export.js';
import { runServer, type RunningServer } from './server/server.js';
import { parseSettings, type SettingsInput } from './server/settings.js';

export { importManagementObject, type ImportedProfile } from './mc/profile/management-object/import.js';
export { describeManagementObject } from './mc/profile/management-object/write-tree.js';
export { validate, type Validation, type ValidateOptions } from './mc/validate.js';
export type { Explanation, ManagementObject, ProfileFile, RunningServer, SettingsInput as Settings };

/** Starts a server in this process. It takes the settings of `mc-xdms serve`, and logs nothing unless asked to. */
export async function startServer(settings: SettingsInput = {}): Promise<RunningServer> {
  return runServer(parseSettings({ ...settings, logLevel: settings.logLevel ?? 'silent' }));
}

/** What a profile means, with the rules that are valid `at` a time. Throws for a profile that is not valid. */
export function explain(profile: ProfileFile, { at = new Date() }: { at?: Date } = {}): Explanation {
  return explainProfile(readProfile(profile), at.getTime());
}

/** An MCPTT profile as its management object, with the permissions in effect `at` a time. Throws for any other file. */
export function exportManagementObject(
  profile: ProfileFile,
  { at = new Date() }: { at?: Date } = {},
): ManagementObject {
  return exportProfile(readProfile(profile), at.getTime());
}
