/** The server or a command cannot start as it was set up. The message names the setting and the cure. */
export class SettingsError extends Error {
  override readonly name = 'SettingsError';
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}
