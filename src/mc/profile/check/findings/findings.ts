import { selectorOf } from '../../../../xcap/locate.js';
import { lineOf } from '../../../../xml/tree.js';
import type { Finding } from '../../../verdict.js';
import { EDITIONS } from '../../editions/editions.js';
import type { Profile } from '../../model/profile.js';
import { collectionRules } from './collection.js';
import { groupRules } from './groups.js';
import type { CrossCheck, Report } from './rule.js';
import { checkStructure, structureFindings } from './structure.js';
import { valueRules } from './values.js';
import { vocabularyRules } from './vocabulary.js';

export const LISTED_FINDINGS = 100;

/** The rules that hold for every edition. */
export const CROSS_CHECKS: readonly CrossCheck[] = [...groupRules, ...valueRules, ...vocabularyRules];

// The Data Semantics clauses make these elements optional, so nothing raises them. Settings may still name them.
const RETIRED = [
  ...[
    'LocationCriteriaForAffiliation',
    'LocationCriteriaForDeAffiliation',
    'LocationCriteriaForActivation',
    'LocationCriteriaForDeactivation',
    'ListOfLocationCriteria',
  ].flatMap((criteria) => [`${criteria}/EnterSpecificArea`, `${criteria}/ExitSpecificArea`]),
  'EnterSpecificArea/PolygonArea',
  'ExitSpecificArea/PolygonArea',
  'RulesForAffiliation/ListOfLocationCriteria',
  'FD-Cancel-List-Entry/MCData-ID-KMSURI',
  'One-to-One-CommunicationListEntry/MCData-ID-KMSURI',
].map((path) => `missing:${path}`);

/** Those that settings may name. */
export function findingIds(): Set<string> {
  const kinds = [...CROSS_CHECKS, ...EDITIONS.flatMap(structureFindings), ...collectionRules];
  return new Set([...kinds.map(({ id }) => id), ...RETIRED]);
}

export interface Findings {
  /** The first hundred. */
  readonly findings: Finding[];
  /** The id of each one, listed or not. */
  readonly ids: string[];
}

export function findingsOf(profile: Profile, documentName: string | undefined, ignored: readonly string[]): Findings {
  const findings: Finding[] = [];
  const ids: string[] = [];
  const report: Report = ({ id, clause }, element, message) => {
    if (ignored.includes(id) || ids.push(id) > LISTED_FINDINGS) return;
    findings.push({
      id,
      line: lineOf(element),
      selector: selectorOf(element),
      clause: clause(profile.edition),
      message,
    });
  };
  for (const rule of CROSS_CHECKS)
    rule.check(profile, (element, message) => report(rule, element, message), documentName);
  checkStructure(profile, report);
  return { findings: findings.sort((a, b) => a.line - b.line), ids };
}
