import { selectorOf } from '../../xcap/locate.js';
import type { Finding } from '../../xcap/usage.js';
import { lineOf } from '../../xml/tree.js';
import { EDITIONS, type Edition } from '../editions.js';
import type { Profile } from '../profile.js';
import { collectionRules } from './collection.js';
import { groupRules } from './groups.js';
import type { CrossCheck, FindingRule, Raise } from './rule.js';
import { structureRules } from './structure.js';
import { valueRules } from './values.js';
import { vocabularyRules } from './vocabulary.js';

const LISTED_FINDINGS = 100;

/** The rules that hold for every edition. */
export const CROSS_CHECKS: readonly CrossCheck[] = [...groupRules, ...valueRules, ...vocabularyRules];

const rulesByEdition = new Map<Edition, readonly FindingRule[]>();

function rulesOf(edition: Edition): readonly FindingRule[] {
  let rules = rulesByEdition.get(edition);
  if (!rules) rulesByEdition.set(edition, (rules = [...CROSS_CHECKS, ...structureRules(edition)]));
  return rules;
}

export function findingIds(): Set<string> {
  return new Set([...EDITIONS.flatMap(rulesOf), ...collectionRules].map(({ id }) => id));
}

export function findingsOf(
  profile: Profile,
  documentName: string | undefined,
  ignored: readonly string[],
): { findings: Finding[]; findingCount: number } {
  const findings: Finding[] = [];
  let findingCount = 0;
  for (const { id, clause, check } of rulesOf(profile.edition)) {
    if (ignored.includes(id)) continue;
    const raise: Raise = (element, message) => {
      if (++findingCount > LISTED_FINDINGS) return;
      findings.push({
        id,
        line: lineOf(element),
        selector: selectorOf(element),
        clause: clause(profile.edition),
        message,
      });
    };
    check(profile, raise, documentName);
  }
  return { findings: findings.sort((a, b) => a.line - b.line), findingCount };
}
