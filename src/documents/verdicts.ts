// A release or a setting may become stricter than what is stored. Such a document is still listed and edited.
import { INVALID } from '../mc/profile/check/findings/catalogue.js';
import { errorFinding } from '../mc/profile/check/judge.js';
import type { Usage } from '../mc/usage.js';
import type { Acceptance, Faulty, Summary, Verdict } from '../mc/verdict.js';
import type { Address } from '../xcap/address.js';
import { Conflict, describeProblem } from '../xcap/conflict.js';

/** A verdict that lets a document stand. Any errors are among its findings, and `errorCount` counts them all. */
export type Standing = Acceptance & { readonly errorCount?: number };

/** The document that stands at an address now, if any. It is read only when `body` has faults. */
export type StoredBody = () => Promise<Buffer | undefined>;

/** The verdict on `body` as the successor of what is stored. Throws `Conflict` if it has a fault that this lacks. */
export async function admitted(usage: Usage, address: Address, body: Buffer, stored: StoredBody): Promise<Standing> {
  const verdict = await verdictOn(usage, address, body);
  if (verdict.valid) return verdict;
  const former = verdict.summary && (await stored());
  if (!former) throw new Conflict(verdict.problems, verdict.omitted);

  const before = former.equals(body) ? verdict : await verdictOn(usage, address, former);
  const isNew = newFaults(faultsOf(verdict), before.valid ? [] : faultsOf(before));
  if (!isNew.includes(true)) return despiteFaults(verdict, {});
  throw conflictOver(verdict, isNew);
}

/** What holds of a stored document by today's rules. `previous` stands in where no summary can be made of it. */
export async function storedVerdict(
  usage: Usage,
  address: Address,
  body: Buffer,
  previous: Summary,
): Promise<Standing> {
  const verdict = await verdictOn(usage, address, body);
  return verdict.valid ? verdict : despiteFaults(verdict, previous);
}

export async function storedSummary(usage: Usage, address: Address, body: Buffer, previous: Summary): Promise<Summary> {
  return (await storedVerdict(usage, address, body, previous)).summary;
}

function verdictOn(usage: Usage, address: Address, body: Buffer): Promise<Verdict> {
  if (!usage.check) throw new Error(`${usage.auid} stores no documents`);
  return usage.check(body, address);
}

function despiteFaults({ problems, omitted, summary, findings, findingCount }: Faulty, previous: Summary): Standing {
  // Under `strict` the faults may be mere findings, and then the summary has their ids and not `invalid`.
  const isInvalid = summary?.findings?.includes(INVALID) ?? true;
  const errorCount = isInvalid ? problems.length + omitted : 0;
  return {
    valid: true,
    summary: summary?.findings ? summary : { ...(summary ?? previous), findings: [INVALID] },
    findings: findings ?? (isInvalid ? problems.map(errorFinding) : []),
    findingCount: findingCount ?? problems.length + omitted,
    errorCount,
  };
}

function faultsOf({ faults, problems }: Faulty): readonly string[] {
  return faults ?? problems.map(describeProblem);
}

/** For each of `faults`, whether it is one more than `before` has of its kind. */
function newFaults(faults: readonly string[], before: readonly string[]): boolean[] {
  const left = new Map<string, number>();
  for (const fault of before) left.set(fault, (left.get(fault) ?? 0) + 1);
  return faults.map((fault) => {
    const count = left.get(fault) ?? 0;
    left.set(fault, count - 1);
    return count <= 0;
  });
}

// The first problem is the one that a client sees, so it has to be one that this edit brought.
function conflictOver({ problems, omitted }: Faulty, isNew: readonly boolean[]): Conflict {
  const first = problems.find((_, index) => isNew[index]);
  if (first) return new Conflict([first, ...problems.filter((problem) => problem !== first)], omitted);
  const phrase = 'the edit adds a fault to those that the stored document has; mend those first, and it will be named';
  return new Conflict([{ condition: 'constraint-failure', phrase }, ...problems], omitted);
}
