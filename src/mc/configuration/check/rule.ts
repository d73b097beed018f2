import { quote } from '../../../xcap/refusal.js';
import { elementsAt } from '../../../xml/path.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import type { FindingRow, Rule } from '../../lenient/rule.js';

// The clauses on configurations were not at hand; their rules are those of other implementations.
export const CLAUSE = 'TS 24.484, second-hand';

export type Range = readonly [lowest: number, highest: number];

export const configurationSchema: FindingRow = {
  id: 'configuration-schema',
  title: 'The configuration breaks its schema',
  cure: 'Correct the element that is named; a strict client refuses the document.',
  clause: CLAUSE,
};

/** A rule that each number at `path` lies in one of `ranges`. What is no number is left to the schema. */
export function numbersIn(id: string, title: string, path: string, ...ranges: Range[]): Rule {
  const isParent = path.endsWith('/*');
  const numbers = (root: XmlElement): XmlElement[] =>
    isParent ? elementsAt(root, path.slice(0, -2)).flatMap(({ children }) => children) : elementsAt(root, path);
  return {
    id,
    title,
    cure: `Give ${ranges.map((range) => range.join(' to ')).join(', or ')}.`,
    clause: CLAUSE,
    check(root, raise) {
      for (const element of numbers(root)) {
        const value = tokenOf(element);
        if (element.namespace !== root.namespace || element.local === 'anyExt' || !/^[+-]?\d+$/.test(value)) continue;
        if (!ranges.some(([lowest, highest]) => lowest <= Number(value) && Number(value) <= highest))
          raise(element, `<${element.local}> is ${quote(value)}.`);
      }
    },
  };
}
