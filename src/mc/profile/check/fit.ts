import { quote } from '../../../xcap/refusal.js';
import type { SchemaError, Validate } from '../../../xml/libxml.js';
import { lineOf, tokenOf, type XmlElement } from '../../../xml/tree.js';
import type { Edition } from '../editions/editions.js';
import { Profile, toBoolean } from '../model/profile.js';
import { PERMISSIONS } from '../permissions/catalogue.js';

export interface Fit {
  readonly profile: Profile;
  readonly errors: readonly SchemaError[];
}

/** The edition that accepts a document or, failing that, the one that it is closest to, with its errors. */
export function bestFit(root: XmlElement, editions: readonly Edition[], validate: Validate): Fit | undefined {
  const [any] = editions;
  if (!any) return undefined;
  const probe = new Profile(root, any);
  const ranked = editions
    .map((edition) => ({ edition, marks: edition.marks.filter((path) => probe.all(path).length > 0).length }))
    .sort((a, b) => b.marks - a.marks);

  // Marks count before errors, because libxml2 stops within an element at its first unexpected child.
  let best: { edition: Edition; marks: number; errors: readonly SchemaError[] } | undefined;
  for (const { edition, marks } of ranked) {
    const errors = validate(edition.schema);
    if (!best || errors.length === 0 || (marks === best.marks && errors.length < best.errors.length)) {
      best = { edition, marks, errors };
    }
    if (errors.length === 0) break;
  }
  if (!best) return undefined;
  const profile = best.edition === any ? probe : new Profile(root, best.edition);
  return { profile, errors: [...best.errors, ...permissionErrors(profile, best.errors)] };
}

// An edition's lax wildcards would let through any value for a permission that only another edition declares.
function permissionErrors(profile: Profile, reported: readonly SchemaError[]): SchemaError[] {
  const catalogue = PERMISSIONS[profile.edition.service];
  const wrong = profile.permissionLike.filter(
    (element) =>
      catalogue.has(profile.nameOf(element)) &&
      (element.children.length > 0 || toBoolean(tokenOf(element)) === undefined),
  );
  if (wrong.length === 0) return [];
  const alreadyNamed = new Set(reported.map(({ message }) => /\}(allow-[\w-]+)'/.exec(message)?.[1]));
  return wrong
    .filter(({ local }) => !alreadyNamed.has(local))
    .map((element) => ({
      line: lineOf(element),
      message: `Element '${element.local}': ${quote(tokenOf(element))} is not a boolean; give true or false.`,
    }));
}
