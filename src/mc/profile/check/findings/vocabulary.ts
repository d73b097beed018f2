import { closest } from 'fastest-levenshtein';
import { quote } from '../../../../xcap/refusal.js';
import type { XmlElement } from '../../../../xml/tree.js';
import { globalElements } from '../../../../xml/xsd-globals.js';
import type { Service } from '../../../services.js';
import { editionsOf } from '../../editions/editions.js';
import type { Profile } from '../../model/profile.js';
import { PERMISSIONS } from '../../permissions/catalogue.js';
import { structure, type CrossCheck } from './rule.js';

const RULE_PARTS = ['cp:conditions', 'cp:actions', 'cp:transformations'];

const declared = new Map<Service, ReadonlySet<string>>();

/** What may stand in an extension point in any edition of a service. */
function extensionsOf(service: Service): ReadonlySet<string> {
  let names = declared.get(service);
  if (!names) {
    // MCVideo Rel-19 has MCPTT's lists for private calls, but its schema does not declare the extension that they take.
    names = new Set(['PrivateCallKMSURI', ...editionsOf(service).flatMap(({ schema }) => globalElements(schema))]);
    declared.set(service, names);
  }
  return names;
}

const nearest = (name: string, known: Iterable<string>): string => closest(name.slice(0, 100), [...known]);

/** The nearest ancestor that is not an `<anyExt>`. */
function holderOf(profile: Profile, { parent }: XmlElement): string {
  if (!parent) return '';
  const name = profile.nameOf(parent);
  return name === 'anyExt' ? holderOf(profile, parent) : name;
}

/** Names that the schemas' lax wildcards let through, and that no client will read. */
export const vocabularyRules: readonly CrossCheck[] = [
  {
    id: 'unknown-permission',
    summary: 'an `allow-*` element is known to no edition of the service; the nearest known name is given',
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
    summary: "a permission stands in another namespace than the profile's",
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
    summary: "a permission stands outside a rule's actions or, for a group's message store, outside its group",
    clause: structure,
    check(profile, raise) {
      const catalogue = PERMISSIONS[profile.edition.service];
      for (const element of profile.permissionLike) {
        if (!catalogue.has(profile.nameOf(element))) continue;
        const place = element.local === 'allow-store-group-comm-in-msgstore' ? 'MCDataGroupInfo' : 'cp:actions';
        if (holderOf(profile, element) === place) continue;
        raise(element, `<${element.local}> grants nothing here. Move it into <${place.replace('cp:', '')}>.`);
      }
    },
  },
  {
    id: 'unknown-element',
    summary: "an extension in the profile's own namespace is known to no edition of the service",
    clause: () => 'RFC 4825 §8.2.5',
    check(profile, raise) {
      const known = extensionsOf(profile.edition.service);
      for (const { children } of profile.all('anyExt').concat(...RULE_PARTS.map((path) => profile.all(path)))) {
        for (const element of children) {
          if (element.namespace !== profile.root.namespace || element.local.startsWith('allow-')) continue;
          if (known.has(profile.nameOf(element)) || element.local === 'anyExt') continue;
          raise(
            element,
            `${quote(element.local)} is no known extension, so clients may ignore it. Check its spelling and its place.`,
          );
        }
      }
    },
  },
];
