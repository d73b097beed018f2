import type { Address } from '../../../xcap/address.js';
import { clip, describeProblem, type Problem } from '../../../xcap/conflict.js';
import { rejection, wrongRoot } from '../../../xcap/verdict.js';
import type { Validate } from '../../../xml/libxml.js';
import type { XmlElement } from '../../../xml/tree.js';
import { SERVICES, NAMESPACES, type Service } from '../../services.js';
import type { Finding, Verdict } from '../../verdict.js';
import { editionsOf } from '../editions/editions.js';
import type { Profile } from '../model/profile.js';
import { summarize } from '../model/summary.js';
import { errorsOf, type Errors } from './errors.js';
import { INVALID } from './findings/catalogue.js';
import { findingsOf, LISTED_FINDINGS } from './findings/findings.js';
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

/** A document as its edition reads it, and what refuses it. One of the two is always there. */
export type Admission =
  { readonly profile: Profile; readonly errors?: Errors } | { readonly profile?: undefined; readonly errors: Errors };

/** The schema and the constraints. */
export function admit(root: XmlElement, validate: Validate, rules: ProfileRules, place?: Place): Admission {
  const service = place?.service ?? SERVICES.find((candidate) => NAMESPACES[candidate] === root.namespace);
  if (!service) return { errors: notOf(root, `a user profile in ${Object.values(NAMESPACES).join(' or ')}`) };
  const all = editionsOf(service);
  const enabled = all.filter(({ name }) => rules.editions?.[service]?.includes(name) ?? true);
  const fit = bestFit(root, enabled, validate);
  const expected = `<${enabled.at(-1)?.root ?? ''}> in the namespace ${NAMESPACES[service]}`;
  const admission = fit
    ? { profile: fit.profile, errors: errorsOf(fit, place?.address) }
    : { errors: notOf(root, expected) };
  if (!admission.errors || enabled.length === all.length) return admission;

  // It may have been stored before its edition was turned off, and is still read as that one.
  const meant = bestFit(root, all, validate);
  if (!meant || meant.profile.edition === fit?.profile.edition) return admission;
  const faults = [...admission.errors.faults, ...(errorsOf(meant, place?.address)?.faults ?? [])];
  return { profile: meant.profile, errors: { ...admission.errors, faults } };
}

function notOf(root: XmlElement, expected: string): Errors {
  const refused = wrongRoot(root, expected);
  return { ...refused, faults: refused.problems.map(({ phrase }) => phrase) };
}

/** All that is checked of one profile. */
export function judgeProfile(root: XmlElement, validate: Validate, rules: ProfileRules, place?: Place): Verdict {
  const { profile, errors } = admit(root, validate, rules, place);
  if (!profile) return errors;
  const { findings, ids } = findingsOf(profile, place?.address.name, rules.ignoreFindings ?? []);
  const summary = summarize(profile, [...new Set(errors ? [INVALID, ...ids] : ids)]);
  if (errors) {
    return {
      ...errors,
      summary,
      faults: rules.strict ? [...errors.faults, ...ids] : errors.faults,
      findings: [...errors.problems.map(errorFinding), ...findings].slice(0, LISTED_FINDINGS),
      findingCount: errors.problems.length + errors.omitted + ids.length,
    };
  }
  const found = { summary, findings, findingCount: ids.length };
  const refused = rules.strict ? rejection(findings, findingProblem) : undefined;
  if (!refused) return { valid: true, ...found };
  return { ...refused, ...found, omitted: ids.length - refused.problems.length, faults: ids };
}

export function findingProblem({ id, line, message }: Finding): Problem {
  return { condition: 'constraint-failure', phrase: clip(`${message} [${id}]`), line };
}

export function errorFinding(problem: Problem): Finding {
  const { line = 1 } = problem;
  return { id: INVALID, line, selector: '*', clause: 'RFC 4825 §8.2.5', message: describeProblem(problem) };
}
