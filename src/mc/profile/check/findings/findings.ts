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

const LISTED_FINDINGS = 100;

/** The rules that hold for every edition. */
export const CROSS_CHECKS: readonly CrossCheck[] = [...groupRules, ...valueRules, ...vocabularyRules];

export function findingIds(): Set<string> {
  return new Set([...CROSS_CHECKS, ...EDITIONS.flatMap(structureFindings), ...collectionRules].map(({ id }) => id));
}

export function findingsOf(
  profile: Profile,
  documentName: string | undefined,
  ignored: readonly string[],
): { findings: Finding[]; findingCount: number } {
  const findings: Finding[] = [];
  let findingCount = 0;
  const report: Report = ({ id, clause }, element, message) => {
    if (ignored.includes(id) || ++findingCount > LISTED_FINDINGS) return;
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
  return { findings: findings.sort((a, b) => a.line - b.line), findingCount };
}
