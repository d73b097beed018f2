import { checkForm, rejection, schemaProblem, wrongRoot } from '../xcap/verdict.js';
import type { Validate } from '../xml/libxml.js';
import type { TreeLimits } from '../xml/scanner.js';
import type { XmlElement } from '../xml/tree.js';
import type { Usage } from './usage.js';
import type { Verdict } from './verdict.js';

/** A usage whose documents are checked for form, and then by `judgePlain`. */
export function plainUsage(declaration: Omit<Usage, 'check'>, schema: string | undefined, limits: TreeLimits): Usage {
  return {
    ...declaration,
    check: (bytes) =>
      checkForm(bytes, limits, (root, validate) => judgePlain(root, validate, declaration.namespace, schema)),
  };
}

/** Checks the root's namespace if there is to be one, and the document against `schema` if there is one. */
export function judgePlain(
  root: XmlElement,
  validate: Validate,
  namespace: string,
  schema: string | undefined,
): Verdict {
  if (namespace && root.namespace !== namespace) return wrongRoot(root, `the namespace ${namespace}`);
  const errors = schema ? validate(schema) : [];
  const rejected = rejection(errors, (error) => schemaProblem(error, root));
  if (rejected) return { ...rejected, summary: {}, faults: errors.map(({ message }) => message) };
  return { valid: true, summary: {}, findings: [], findingCount: 0 };
}
