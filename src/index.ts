// The public library. What is exported here is released.
import { explainProfile } from './profiles/explain/explain.js';
import type { Explanation } from './profiles/explain/explanation.js';
import { readProfile, type ProfileFile } from './profiles/read-profile.js';
import { runServer, type RunningServer } from './server/server.js';
import { parseSettings, type SettingsInput } from './server/settings.js';

export { validate, type Validation, type ValidateOptions } from './profiles/validate.js';
export type { Explanation, ProfileFile, RunningServer, SettingsInput as Settings };

/** Starts a server in this process. It takes the settings of `mc-xdms serve`, and logs nothing unless asked to. */
export async function startServer(settings: SettingsInput = {}): Promise<RunningServer> {
  return runServer(parseSettings({ ...settings, logLevel: settings.logLevel ?? 'silent' }));
}

/** What a profile means, with the rules that are valid `at` a time. Throws for a profile that is not valid. */
export function explain(profile: ProfileFile, { at = new Date() }: { at?: Date } = {}): Explanation {
  return explainProfile(readProfile(profile), at.getTime());
}
