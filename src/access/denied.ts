export type Denial =
  | 'no-credentials'
  | 'invalid-token'
  | 'invalid-digest'
  | 'stale-nonce'
  | 'insufficient-scope'
  | 'forbidden'
  | 'too-many-failures'
  | 'identity-server-unavailable';

/** A caller who is not let in, or not allowed. The message never repeats a credential. */
export class Denied extends Error {
  override readonly name = 'Denied';

  constructor(
    readonly denial: Denial,
    message: string,
  ) {
    super(message);
  }
}
