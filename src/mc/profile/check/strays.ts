import type { SchemaError, Validate } from '../../../xml/libxml.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { vocabularyOf, type Declaration } from '../editions/vocabulary.js';
import { extensionPoints } from '../model/extensions.js';
import { toBoolean, type Profile } from '../model/profile.js';
import { errorsAsTypes } from './excerpts.js';

/** An element that its edition's wildcards let through unchecked, though an edition of the service declares it. */
interface Stray {
  readonly element: XmlElement;
  readonly declarations: readonly Declaration[];
}

// Besides the extension points, these may hold elements of the profile's namespace. The empty name is a vendor's.
const OTHER_WILDCARDS = ['', 'cp:identity', 'cp:one', 'cp:many'];

// Each error costs a turn for every declaration, and so many are reason enough.
const AT_ONCE = 1000;

/** The errors of the strays, up to about a thousand. */
export function strayErrors(profile: Profile, validate: Validate): SchemaError[] {
  const strays = straysOf(profile);
  let errors: SchemaError[] = [];
  for (let start = 0; start < strays.length && errors.length < AT_ONCE; start += AT_ONCE)
    errors = errors.concat(errorsAmong(strays.slice(start, start + AT_ONCE), validate));
  return errors;
}

/** The errors of each stray that none of its declarations accepts, as the first of them sees it. */
function errorsAmong(strays: readonly Stray[], validate: Validate): SchemaError[] {
  let failing = strays;
  let first: ReadonlyMap<XmlElement, readonly SchemaError[]> | undefined;
  for (let turn = 0; failing.some(({ declarations }) => declarations[turn]); turn++) {
    const trials = failing.flatMap(({ element, declarations: { [turn]: next } }) => (next ? { element, ...next } : []));
    const errors = errorsAsTypes(trials, validate);
    first ??= errors;
    failing = failing.filter(({ element, declarations }) => !declarations[turn] || errors.has(element));
  }
  return failing.flatMap(({ element }) => first?.get(element) ?? []);
}

function straysOf(profile: Profile): Stray[] {
  const { own, extensions, fixed } = vocabularyOf(profile.edition);
  const strays: Stray[] = [];
  // Within an element that nobody knows, a name such as <Status> may well mean something else.
  const visit = ({ children }: XmlElement, isExtensionPoint: boolean): void => {
    for (const element of children) {
      if (own.has(element.local) || element.namespace !== profile.root.namespace) continue;
      const declarations = extensions.get(element.local) ?? (isExtensionPoint ? fixed.get(element.local) : undefined);
      if (!declarations) visit(element, false);
      else if (!isPlainBoolean(element, declarations)) strays.push({ element, declarations });
    }
  };
  for (const point of profile.once(extensionPoints)) visit(point, true);
  for (const name of OTHER_WILDCARDS) for (const holder of profile.all(name)) visit(holder, false);
  return strays;
}

// A later release's permission is the usual stray, and needs no second pass through libxml2.
function isPlainBoolean(element: XmlElement, [first]: readonly Declaration[]): boolean {
  return first?.type === 'xs:boolean' && element.children.length === 0 && toBoolean(tokenOf(element)) !== undefined;
}
