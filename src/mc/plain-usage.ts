import { checkForm, rejection, schemaProblem, wrongRoot } from '../xcap/verdict.js';
import type { TreeLimits } from '../xml/scanner.js';
import type { Usage } from './usage.js';

/** A usage whose documents are checked for form, for their root's namespace if it has one, and against `schema`. */
export function plainUsage(declaration: Omit<Usage, 'check'>, schema: string | undefined, limits: TreeLimits): Usage {
  const { namespace } = declaration;
  return {
    ...declaration,
    check: (bytes) =>
      checkForm(bytes, limits, (root, validate) => {
        if (namespace && root.namespace !== namespace) return wrongRoot(root, `the namespace ${namespace}`);
        const errors = schema ? validate(schema) : [];
        const rejected = rejection(errors, (error) => schemaProblem(error, root));
        return rejected ?? { valid: true, summary: {}, findings: [], findingCount: 0 };
      }),
  };
}
