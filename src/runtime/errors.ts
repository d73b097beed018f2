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

/** The store cannot do this now: it is out of reach or, with `full`, has no room. */
export class StoreUnavailable extends Error {
  override readonly name = 'StoreUnavailable';

  constructor(
    message: string,
    readonly full = false,
  ) {
    super(message);
  }
}
