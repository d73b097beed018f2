import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { NAMESPACES, type Service } from '../../services.js';
import { editionsOf, type Edition } from '../editions/editions.js';
import { Profile } from './profile.js';

const TEXT = '/text()';
// A form that others refuse says more than any number of extensions that they would let pass.
const MARK_WEIGHT = 100;

/** How strongly a document shows itself to be of `edition`; 0 if it has nothing particular to it. */
export function evidenceFor(document: Profile, { marks, hints }: Edition): number {
  const has = (path: string): boolean =>
    path.endsWith(TEXT)
      ? document.all(path.slice(0, -TEXT.length)).some((element) => element.children.length === 0 && tokenOf(element))
      : document.all(path).length > 0;
  return MARK_WEIGHT * marks.filter(has).length + hints.filter(has).length;
}

/** The editions with the most evidence, and a reading of the document. Nothing, if its root fits none. */
export function meantEditions(
  root: XmlElement,
  editions: readonly Edition[],
): { probe: Profile; meant: Edition[] } | undefined {
  const candidates = editions.filter(
    (edition) => edition.root === root.local && root.namespace === NAMESPACES[edition.service],
  );
  // Marks are looked for as they are written, so the probe is an edition without other spellings.
  const plain = candidates.find(({ spellings }) => spellings.size === 0) ?? candidates[0];
  if (!plain) return undefined;
  const probe = new Profile(root, plain);
  const evidence = candidates.map((edition) => evidenceFor(probe, edition));
  const most = Math.max(...evidence);
  return { probe, meant: candidates.filter((_, index) => evidence[index] === most) };
}

/**
 * A stored document, valid or not, as the edition that it means to be. This takes no schema, so where its marks leave
 * a choice, the edition named `judged` counts.
 */
export function meantProfile(root: XmlElement, service: Service, judged?: string): Profile | undefined {
  const { probe, meant = [] } = meantEditions(root, editionsOf(service)) ?? {};
  const edition = meant.find(({ name }) => name === judged) ?? meant[0];
  return edition && probe?.as(edition);
}
