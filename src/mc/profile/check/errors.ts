import type { Address } from '../../../xcap/address.js';
import { describeProblem, type Problem } from '../../../xcap/conflict.js';
import { rejection, schemaProblem, type Rejection } from '../../../xcap/verdict.js';
import type { SchemaError } from '../../../xml/libxml.js';
import { lineOf } from '../../../xml/tree.js';
import { violationsOf, type Violation } from './constraints.js';
import type { Fit } from './fit.js';

export interface Errors extends Rejection {
  /** One for each error, those that are listed first. It does not tell the line, which an edit may move. */
  readonly faults: readonly string[];
}

/** What the schema and the constraints refuse; nothing for a valid profile. */
export function errorsOf({ profile, errors }: Fit, address: Address | undefined): Errors | undefined {
  const { root, edition } = profile;
  const violations = violationsOf(profile, address);
  const all = [...exceptConstrained(errors, violations), ...violations];
  const refused = rejection(all, (fault): Problem => {
    if ('phrase' in fault) return violationProblem(fault, lineOf(fault.element));
    const problem = schemaProblem(fault, root);
    return { ...problem, phrase: `${problem.phrase} (read as ${edition.service} ${edition.name})` };
  });
  const keyOf = (fault: SchemaError | Violation): string =>
    'phrase' in fault ? describeProblem(violationProblem(fault)) : fault.message;
  return refused && { ...refused, faults: all.map(keyOf) };
}

function violationProblem({ phrase, detail }: Violation, line?: number): Problem {
  return { condition: 'constraint-failure', phrase, detail, line };
}

// Where a constraint and the schema catch the same value, the constraint's phrase wins.
function exceptConstrained(errors: readonly SchemaError[], violations: readonly Violation[]): readonly SchemaError[] {
  if (errors.length === 0) return errors;
  const key = (local = '', value = ''): string => `${local} ${value.replace(/\s+/g, '')}`;
  const constrained = new Set(
    violations.flatMap(({ element, value }) => (value === undefined ? [] : key(element.local, value))),
  );
  return errors.filter(({ message }) => {
    const [, local, value] =
      /^Element '\{[^}]*\}([^']*)': (?:\[facet '\w+'\] The value )?'([^]*)' is /.exec(message) ?? [];
    return !constrained.has(key(local, value));
  });
}
