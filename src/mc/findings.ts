// The findings of every usage together.
import { CONFIGURATION_FINDINGS } from './configuration/check/judge.js';
import { GROUP_FINDINGS } from './group/check/rules.js';
import { describeFinding, type FindingWords } from './profile/check/findings/catalogue.js';
import { findingIds } from './profile/check/findings/findings.js';

const OF_OTHER_USAGES = [...CONFIGURATION_FINDINGS, ...GROUP_FINDINGS];

/** Whether the setting `ignoreFindings` may name it. */
export function isFindingId(id: string): boolean {
  return findingIds().has(id) || OF_OTHER_USAGES.some((row) => row.id === id);
}

export function findingInWords(id: string): FindingWords {
  const { title, cure } = OF_OTHER_USAGES.find((row) => row.id === id) ?? describeFinding(id);
  return { title, cure };
}
