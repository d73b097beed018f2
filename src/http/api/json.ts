import type { Failure, Outcome } from '../../documents/edit.js';
import type { Revision } from '../../documents/history.js';
import { mapped } from '../../runtime/sequence.js';
import { documentPath } from '../../xcap/address.js';
import { Conflict, describeProblem } from '../../xcap/conflict.js';
import { statusOf } from '../errors.js';
import type { Listing } from './long-json.js';
import type { ProblemJson, Refused, RevisionJson, Written } from './shapes.js';

export function problemsJson({ problems }: Conflict): ProblemJson[] {
  return problems.map((problem) => ({
    condition: problem.condition,
    message: describeProblem(problem),
    line: problem.line,
  }));
}

export function revisionJson({ revision, etag, time, author, action }: Revision): RevisionJson {
  return { revision, etag: etag ?? null, time: new Date(time).toISOString(), author, action };
}

export function outcomeJson({ effect, etag, findingCount }: Outcome): Written['outcomes'][number] {
  return { effect, etag: etag ?? null, findingCount };
}

export function writtenJson(outcomes: readonly Outcome[]): Written {
  return { outcomes: outcomes.map(outcomeJson) };
}

export function refusedJson(failures: readonly Failure[]): Listing<Refused> {
  return {
    message: `${failures.length === 1 ? 'An edit was' : `${failures.length} edits were`} refused, and nothing was stored.`,
    failures: mapped(failures, ({ index, address, error }) => ({
      index,
      document: documentPath(address),
      status: statusOf(error),
      message: error.message,
      problems: error instanceof Conflict ? problemsJson(error) : [],
    })),
  };
}
