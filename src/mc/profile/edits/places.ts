import { outlineOf, type Declared } from '../../../xml/xsd-outline.js';
import type { Edition } from '../editions/edition.js';
import type { Profile } from '../model/profile.js';

// Where an edition has a place for something is read from its schema, so that a new edition needs no code here.
const outlines = new Map<Edition, readonly Declared[]>();

function globalsOf(edition: Edition): readonly Declared[] {
  const globals = outlines.get(edition) ?? outlineOf(edition.schema);
  outlines.set(edition, globals);
  return globals;
}

/** What the profile's edition declares at a path from the root. An `<anyExt>` takes any global element. */
export function declaredAt(profile: Profile, path: string): Declared | undefined {
  const globals = globalsOf(profile.edition);
  let declared = globals.find(({ name }) => name === profile.root.local);
  for (const step of path ? profile.spell(path).split('/') : []) {
    declared = (declared?.name === 'anyExt' ? globals : declared?.children)?.find(({ name }) => name === step);
  }
  return declared;
}

/** The first of `paths` that the profile's edition has. */
export function placeAmong(profile: Profile, paths: readonly string[]): string | undefined {
  return paths.find((path) => declaredAt(profile, path));
}
