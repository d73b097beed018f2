import { closest } from 'fastest-levenshtein';
import { quote } from '../../../../xcap/refusal.js';
import { extensionsOf, holderOf, type Extension } from '../../model/extensions.js';
import { evidenceFor } from '../../model/meant.js';
import type { Profile } from '../../model/profile.js';
import { GROUP_STORE, PERMISSIONS } from '../../permissions/catalogue.js';
import { structure, type CrossCheck } from './rule.js';

const nearest = (name: string, known: Iterable<string>): string => closest(name.slice(0, 100), [...known]);

const standing = (profile: Profile, kind: Extension['standing']): Extension[] =>
  extensionsOf(profile).filter((extension) => extension.standing === kind);

const placeInWords = (path: string): string => `<${path.replace('cp:', '').replaceAll('/', '><')}>`;

/** Names that the schemas' lax wildcards let through, and that no client will read. */
export const vocabularyRules: readonly CrossCheck[] = [
  {
    id: 'unknown-permission',
    clause: structure,
    check(profile, raise) {
      const catalogue = PERMISSIONS[profile.edition.service];
      for (const element of profile.permissionLike) {
        if (element.namespace !== profile.root.namespace) continue;
        if (catalogue.has(profile.nameOf(element))) continue;
        raise(
          element,
          `${quote(element.local)} is no known permission, and grants nothing. Did you mean ${nearest(element.local, catalogue.keys())}?`,
        );
      }
    },
  },
  {
    id: 'permission-namespace',
    clause: structure,
    check(profile, raise) {
      const { root, edition } = profile;
      for (const element of profile.permissionLike) {
        if (element.namespace === root.namespace || !PERMISSIONS[edition.service].has(element.local)) continue;
        raise(
          element,
          `<${element.local}> is in the namespace ${quote(element.namespace)}, and grants nothing. Put it in ${root.namespace}.`,
        );
      }
    },
  },
  {
    id: 'misplaced-permission',
    clause: structure,
    check(profile, raise) {
      const catalogue = PERMISSIONS[profile.edition.service];
      for (const element of profile.permissionLike) {
        if (!catalogue.has(profile.nameOf(element))) continue;
        const place = element.local === GROUP_STORE ? 'MCDataGroupInfo' : 'cp:actions';
        if (profile.nameOf(holderOf(profile, element)) === place) continue;
        raise(element, `<${element.local}> grants nothing here. Move it into <${place.replace('cp:', '')}>.`);
      }
    },
  },
  {
    id: 'renamed-permission',
    clause: structure,
    check(profile, raise) {
      const { renamed, name } = profile.edition;
      if (renamed.size === 0) return;
      for (const element of profile.permissionLike) {
        const own = renamed.get(profile.nameOf(element));
        if (own) raise(element, `<${element.local}> grants nothing in ${name}, which calls it <${own}>. Rename it.`);
      }
    },
  },
  {
    id: 'unknown-element',
    clause: () => 'RFC 4825 §8.2.5',
    check(profile, raise) {
      for (const { element } of standing(profile, 'unknown')) {
        raise(
          element,
          `${quote(element.local)} is no known extension, so clients may ignore it. Check its spelling and its place.`,
        );
      }
    },
  },
  {
    id: 'misplaced-element',
    clause: structure,
    check(profile, raise) {
      for (const { element, places } of standing(profile, 'misplaced')) {
        const cure =
          places.length > 0
            ? `Move it into the <anyExt> of ${places.map(placeInWords).join(' or ')}.`
            : 'It is no extension: move it to where the schema has it, or remove it.';
        raise(element, `No client looks for <${element.local}> here. ${cure}`);
      }
    },
  },
  {
    id: 'borrowed-element',
    clause: structure,
    check(profile, raise) {
      const borrowed = standing(profile, 'borrowed');
      // With nothing to show its edition, the profile may well be of the one that has the extension.
      if (borrowed.length === 0 || evidenceFor(profile, profile.edition) === 0) return;
      for (const { element } of borrowed) {
        raise(
          element,
          `<${element.local}> is of another edition than ${profile.edition.name}, so clients may ignore it. Use the forms of one edition.`,
        );
      }
    },
  },
];
