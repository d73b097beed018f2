export type RefusalKind =
  'malformed' | 'not-found' | 'read-only' | 'precondition-failed' | 'too-large' | 'uri-too-long' | 'unsupported-type';

/** A request that is refused for a reason other than a conflict. The message names the cause and the cure. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly kind: RefusalKind,
    message: string,
  ) {
    super(message);
  }
}

/** Users' text within a message: quoted, on one line, and short. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 120 ? `${text.slice(0, 120)}…` : text);
}
