// Configurations and group documents in the field break their schemas, so a schema error is only a finding.
import { clip, type Problem } from '../../xcap/conflict.js';
import { selectorOf } from '../../xcap/locate.js';
import { rejection, schemaProblem } from '../../xcap/verdict.js';
import type { SchemaError } from '../../xml/libxml.js';
import { lineOf, type XmlElement } from '../../xml/tree.js';
import type { Finding, Summary, Verdict } from '../verdict.js';
import { blamed } from './blame.js';
import type { FindingRow, Rule, Strictness } from './rule.js';

const LISTED_FINDINGS = 100;

export interface Evidence {
  readonly summary: Summary;
  /** The finding that each of `errors` makes. */
  readonly schema: FindingRow;
  readonly errors: readonly SchemaError[];
  readonly rules: readonly Rule[];
}

/** A finding before the costly part, which only those that are listed need. */
interface Fault {
  readonly row: FindingRow;
  readonly condition: Problem['condition'];
  readonly line: number;
  readonly message: string;
  readonly element: () => XmlElement;
}

export function judgeLeniently(root: XmlElement, evidence: Evidence, { strict, ignoreFindings }: Strictness): Verdict {
  const faults = faultsOf(root, evidence).filter(({ row }) => !ignoreFindings?.includes(row.id));
  const summary = { ...evidence.summary, findings: [...new Set(faults.map(({ row }) => row.id))] };
  const found = { summary, findings: faults.slice(0, LISTED_FINDINGS).map(findingOf), findingCount: faults.length };
  const refused = strict ? rejection(faults, problemOf) : undefined;
  if (!refused) return { valid: true, ...found };
  return { ...refused, ...found, faults: faults.map(({ row, message }) => `${row.id} ${message}`) };
}

function faultsOf(root: XmlElement, { schema, errors, rules }: Evidence): Fault[] {
  const faults = errors.map((error): Fault => ({
    row: schema,
    condition: 'schema-validation-error',
    line: error.line,
    message: schemaProblem(error, root).phrase,
    element: () => blamed(root, error),
  }));
  for (const row of rules) {
    row.check(root, (element, message) => {
      const line = lineOf(element);
      faults.push({
        row,
        condition: 'constraint-failure',
        line,
        message: `${message} ${row.cure}`,
        element: () => element,
      });
    });
  }
  return faults.sort((a, b) => a.line - b.line);
}

function findingOf({ row: { id, clause }, line, message, element }: Fault): Finding {
  return { id, line, selector: selectorOf(element()), clause, message };
}

function problemOf({ row, condition, line, message }: Fault): Problem {
  return { condition, phrase: clip(`${message} [${row.id}]`), line };
}
