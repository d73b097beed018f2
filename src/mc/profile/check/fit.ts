import type { SchemaError, Validate } from '../../../xml/libxml.js';
import type { XmlElement } from '../../../xml/tree.js';
import type { Edition } from '../editions/editions.js';
import { meantEditions } from '../model/meant.js';
import type { Profile } from '../model/profile.js';
import { strayErrors } from './strays.js';

export interface Fit {
  readonly profile: Profile;
  readonly errors: readonly SchemaError[];
}

/**
 * A document as the edition that it means to be, with its errors. No other edition may accept it instead. Where its
 * marks leave a choice, the first edition with the fewest errors counts.
 */
export function bestFit(root: XmlElement, editions: readonly Edition[], validate: Validate): Fit | undefined {
  const { probe, meant = [] } = meantEditions(root, editions) ?? {};
  let best: { edition: Edition; errors: readonly SchemaError[] } | undefined;
  for (const edition of meant) {
    const errors = validate(edition.schema);
    if (!best || errors.length < best.errors.length) best = { edition, errors };
    if (errors.length === 0) break;
  }
  if (!probe || !best) return undefined;
  const profile = probe.as(best.edition);
  const strays = strayErrors(profile, validate);
  return {
    profile,
    errors: strays.length > 0 ? [...best.errors, ...strays].sort((a, b) => a.line - b.line) : best.errors,
  };
}
