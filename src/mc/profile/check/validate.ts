import { Conflict, describeProblem } from '../../../xcap/conflict.js';
import type { Judge } from '../../../xcap/verdict.js';
import type { Finding, Verdict } from '../../verdict.js';
import { judgeProfile, type ProfileRules } from './judge.js';
import { withFile, type ProfileFile } from './read-profile.js';

export type ValidateOptions = ProfileRules;

export interface Validation {
  readonly valid: boolean;
  /** The edition that accepted the profile. */
  readonly edition: string | null;
  /** Why it is refused: the first ten reasons, each with the error element of RFC 4825 §11. */
  readonly problems: readonly { readonly condition: string; readonly message: string; readonly line: number }[];
  readonly problemCount: number;
  /** The first hundred. */
  readonly findings: readonly Finding[];
  readonly findingCount: number;
}

/** The server's verdict on a profile, less what depends on its address and on the user's other profiles. */
export function validate(profile: ProfileFile, options: ValidateOptions = {}): Validation {
  return validateBy(profile, (root, validateAgainst) => judgeProfile(root, validateAgainst, options));
}

export function validateBy(file: ProfileFile, judge: Judge<Verdict>): Validation {
  const verdict = verdictOn(file, judge);
  if (verdict.valid) {
    const { summary, findings, findingCount } = verdict;
    return { valid: true, edition: summary.edition ?? null, problems: [], problemCount: 0, findings, findingCount };
  }
  const problems = verdict.problems.map((problem) => ({
    condition: problem.condition,
    message: describeProblem(problem),
    line: problem.line ?? 1,
  }));
  return {
    valid: false,
    edition: null,
    problems,
    problemCount: problems.length + verdict.omitted,
    findings: [],
    findingCount: 0,
  };
}

function verdictOn(file: ProfileFile, judge: Judge<Verdict>): Verdict {
  try {
    return withFile(file, judge);
  } catch (error) {
    if (!(error instanceof Conflict)) throw error;
    return { valid: false, problems: error.problems, omitted: error.omitted };
  }
}
