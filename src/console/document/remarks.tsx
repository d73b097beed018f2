import type { VNode } from 'preact';
import type { Validation } from '../../http/api/shapes.js';
import { describeFinding, INVALID } from '../../mc/profile/check/findings/catalogue.js';
import { Card } from '../controls/card.js';
import { linkTo } from '../route.js';
import { counted, sentence } from '../words.js';

/** An error, which refuses a save unless the stored document has it too, or a finding. */
export interface Remark {
  readonly severity: 'error' | 'warning';
  readonly line: number;
  readonly message: string;
  readonly clause?: string;
  readonly cure?: string;
  /** How many it stands for, if not one. */
  readonly count?: number;
}

export function remarksOf({ problems, findings, findingCount }: Validation): Remark[] {
  const omitted = findingCount - findings.length;
  // Errors that a save lets stand are among both.
  const others = findings.filter(
    ({ id, line, message }) =>
      id !== INVALID && !problems.some((one) => one.line === line && one.message.includes(message)),
  );
  return [
    ...problems.map(({ line = 1, message }): Remark => ({ severity: 'error', line, message })),
    ...others.map(({ id, line, message, clause }): Remark => ({
      severity: 'warning',
      line,
      message,
      clause,
      cure: describeFinding(id).cure,
    })),
    ...(omitted > 0
      ? [{ severity: 'warning', line: 1, message: `${counted(omitted, 'more finding')}.`, count: omitted } as const]
      : []),
  ];
}

export function countOf(remarks: readonly Remark[]): number {
  return remarks.reduce((sum, { count = 1 }) => sum + count, 0);
}

const KINDS = [
  { severity: 'error', title: 'Errors', noun: 'error', tone: 'danger' },
  { severity: 'warning', title: 'Findings', noun: 'finding', tone: 'warning' },
] as const;

type Kind = (typeof KINDS)[number] & { readonly remarks: readonly Remark[] };

/** The errors and then the findings, each if there are any. */
export function byKind(remarks: readonly Remark[]): Kind[] {
  return KINDS.map((kind) => ({
    ...kind,
    remarks: remarks.filter(({ severity }) => severity === kind.severity),
  })).filter((kind) => kind.remarks.length > 0);
}

export function Remarks({ remarks }: { remarks: readonly Remark[] }): VNode {
  return (
    <>
      {byKind(remarks).map((kind) => (
        <RemarkCard key={kind.title} {...kind} />
      ))}
    </>
  );
}

function RemarkCard({ title, tone, remarks }: Kind): VNode {
  return (
    <Card title={title}>
      <ul class="remarks">
        {remarks.map(({ line, message, clause, cure }) => (
          <li>
            <a class={`badge ${tone}`} href={linkTo({ tab: 'xml', line: String(line) })}>
              Line {line}
            </a>
            <span>
              {message}{' '}
              <small>{[cure && !message.includes(cure) && sentence(cure), clause].filter(Boolean).join(' ')}</small>
            </span>
          </li>
        ))}
      </ul>
    </Card>
  );
}
