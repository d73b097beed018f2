import type { Address } from '../../../xcap/address.js';
import { clip, type Problem } from '../../../xcap/conflict.js';
import { rejection, schemaProblem, wrongRoot, type Rejection } from '../../../xcap/verdict.js';
import type { SchemaError, Validate } from '../../../xml/libxml.js';
import { lineOf, type XmlElement } from '../../../xml/tree.js';
import { SERVICES, NAMESPACES, type Service } from '../../services.js';
import type { Finding, Verdict } from '../../verdict.js';
import { editionsOf } from '../editions/editions.js';
import type { Profile } from '../model/profile.js';
import { summarize } from '../model/summary.js';
import { violationsOf, type Violation } from './constraints.js';
import { findingsOf } from './findings/findings.js';
import { bestFit } from './fit.js';

export interface ProfileRules {
  /** The enabled editions of each service; all, for a service that is left out. */
  readonly editions?: Partial<Record<Service, readonly string[]>> | undefined;
  /** Findings refuse a document. */
  readonly strict?: boolean | undefined;
  readonly ignoreFindings?: readonly string[] | undefined;
}

/** Where a document is to stand. A file has no place, and tells its service by its namespace. */
export interface Place {
  readonly service: Service;
  readonly address: Address;
}

/** The schema and the constraints. */
export function admit(root: XmlElement, validate: Validate, rules: ProfileRules, place?: Place): Profile | Rejection {
  const service = place?.service ?? SERVICES.find((candidate) => NAMESPACES[candidate] === root.namespace);
  if (!service) return wrongRoot(root, `a user profile in ${Object.values(NAMESPACES).join(' or ')}`);
  const enabled = editionsOf(service).filter(({ name }) => rules.editions?.[service]?.includes(name) ?? true);
  const candidates = enabled.filter((edition) => edition.root === root.local && root.namespace === NAMESPACES[service]);
  const fit = bestFit(root, candidates, validate);
  if (!fit) return wrongRoot(root, `<${enabled.at(-1)?.root ?? ''}> in the namespace ${NAMESPACES[service]}`);

  const violations = violationsOf(fit.profile, place?.address);
  const faults = [...exceptConstrained(fit.errors, violations), ...violations];
  const describe = (fault: SchemaError | Violation): Problem => {
    if ('phrase' in fault) {
      return {
        condition: 'constraint-failure',
        phrase: fault.phrase,
        detail: fault.detail,
        line: lineOf(fault.element),
      };
    }
    const problem = schemaProblem(fault, root);
    return { ...problem, phrase: `${problem.phrase} (read as ${service} ${fit.profile.edition.name})` };
  };
  return rejection(faults, describe) ?? fit.profile;
}

/** All that is checked of one profile. */
export function judgeProfile(root: XmlElement, validate: Validate, rules: ProfileRules, place?: Place): Verdict {
  const profile = admit(root, validate, rules, place);
  if ('problems' in profile) return profile;
  const { findings, findingCount } = findingsOf(profile, place?.address.name, rules.ignoreFindings ?? []);
  const refused = rules.strict ? rejection(findings, findingProblem) : undefined;
  if (refused) return { ...refused, omitted: findingCount - refused.problems.length };
  return { valid: true, summary: summarize(profile), findings, findingCount };
}

export function findingProblem({ id, line, message }: Finding): Problem {
  return { condition: 'constraint-failure', phrase: clip(`${message} [${id}]`), line };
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
