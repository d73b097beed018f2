import { Conflict } from '../../../xcap/conflict.js';
import type { Profile } from '../model/profile.js';

/** Why an edit cannot be applied to a profile. */
export function cannot(cause: string): Conflict {
  return Conflict.of('constraint-failure', cause);
}

export function noPlaceFor({ edition }: Profile, what: string): Conflict {
  return cannot(`the edition ${edition.service} ${edition.name} has no place for ${what}`);
}
