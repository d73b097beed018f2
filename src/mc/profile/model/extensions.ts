import { joined } from '../../../runtime/joined.js';
import type { XmlElement } from '../../../xml/tree.js';
import { editionsOf } from '../editions/editions.js';
import { vocabularyOf } from '../editions/vocabulary.js';
import type { Profile } from './profile.js';

const NOWHERE: readonly string[] = [];
const EXTENSION_POINTS = ['anyExt', 'cp:conditions', 'cp:actions', 'cp:transformations'];

/** An element in the profile's own namespace that a wildcard lets in. */
export interface Extension {
  readonly element: XmlElement;
  /** `borrowed` is in its place, but only another edition of the service has it. */
  readonly standing: 'own' | 'borrowed' | 'misplaced' | 'unknown';
  /** Where it may stand; empty for an element that is no extension at all. */
  readonly places: readonly string[];
}

export function extensionPoints(profile: Profile): XmlElement[] {
  return joined(EXTENSION_POINTS, (path) => profile.all(path));
}

/** The nearest ancestor that is not an `<anyExt>`. */
export function holderOf(profile: Profile, { parent }: XmlElement): XmlElement {
  if (!parent) return profile.root;
  return profile.nameOf(parent) === 'anyExt' ? holderOf(profile, parent) : parent;
}

/** Permissions have rules of their own, and are not among these. */
export function extensionsOf(profile: Profile): readonly Extension[] {
  return profile.once(readExtensions);
}

function readExtensions(profile: Profile): Extension[] {
  const found: Extension[] = [];
  for (const { children } of profile.once(extensionPoints)) {
    for (const element of children) {
      const { namespace, local } = element;
      if (namespace === profile.root.namespace && local !== 'anyExt' && !local.startsWith('allow-'))
        found.push(judge(profile, element));
    }
  }
  return found;
}

function judge(profile: Profile, element: XmlElement): Extension {
  const { edition } = profile;
  const { local } = element;
  const { own, extensions, fixed } = vocabularyOf(edition);
  if (!extensions.has(local) && !fixed.has(local)) return { element, standing: 'unknown', places: NOWHERE };

  const hasPlace = ({ places }: typeof edition): boolean => Object.hasOwn(places, local);
  const places = (hasPlace(edition) ? edition : editionsOf(edition.service).find(hasPlace))?.places[local];
  const holder = holderOf(profile, element);
  const isPlaced = places ? places.some((path) => profile.isAt(holder, path)) : extensions.has(local);
  const isOwn = own.has(local) || !extensions.has(local);
  return { element, standing: !isPlaced ? 'misplaced' : isOwn ? 'own' : 'borrowed', places: places ?? NOWHERE };
}
