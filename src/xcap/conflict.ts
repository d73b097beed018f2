import type { XmlError, XmlFault } from '../xml/error.js';
import { comment, escapeAttribute, escapeText } from '../xml/escape.js';

export const CONFLICT_TYPE = 'application/xcap-error+xml';

// RFC 4825 §11.1
export type Condition =
  | 'not-well-formed'
  | 'not-xml-frag'
  | 'not-xml-att-value'
  | 'not-utf-8'
  | 'no-parent'
  | 'cannot-insert'
  | 'cannot-delete'
  | 'schema-validation-error'
  | 'uniqueness-failure'
  | 'constraint-failure';

export interface Problem {
  readonly condition: Condition;
  readonly phrase: string;
  readonly line?: number;
  /** The offending value and the cure, where the standard fixes the phrase. */
  readonly detail?: string;
  /** For `no-parent`: the closest parent that exists, relative to the XCAP root and percent-encoded. */
  readonly ancestor?: string;
  /** For `uniqueness-failure`: the selector of the value that is taken. */
  readonly field?: string;
}

export type Problems = readonly [Problem, ...Problem[]];

/** A write that RFC 4825 §11 refuses. The first problem is the one reported; `omitted` counts those not listed. */
export class Conflict extends Error {
  override readonly name = 'Conflict';

  constructor(
    readonly problems: Problems,
    readonly omitted = 0,
  ) {
    super(describeProblem(problems[0]));
  }

  static of(condition: Condition, phrase: string): Conflict {
    return new Conflict([{ condition, phrase: clip(phrase) }]);
  }
}

export function describeProblem({ phrase, detail }: Problem): string {
  return detail ? `${phrase} (${detail})` : phrase;
}

const CONDITIONS: Readonly<Record<XmlFault, Condition>> = {
  encoding: 'not-utf-8',
  syntax: 'not-well-formed',
  doctype: 'not-well-formed',
  limit: 'constraint-failure',
};

export function formProblem({ fault, message, line }: XmlError): Problem {
  return { condition: CONDITIONS[fault], phrase: clip(message), line };
}

/** Keeps a report short however long the names and values that it repeats. */
export function clip(text: string): string {
  return text.length > 500 ? `${text.slice(0, 330)}…${text.slice(-160)}` : text;
}

const atLine = (line: number | undefined, text: string): string => (line ? `line ${line}: ${text}` : text);

export function conflictReport({ problems: [first, ...others], omitted }: Conflict, xcapRoot: string): string {
  const { condition, phrase, line, detail, ancestor, field } = first;
  const attribute = `phrase="${escapeAttribute(detail ? phrase : atLine(line, phrase))}"`;
  const content = ancestor
    ? `<ancestor>${escapeText(`${xcapRoot}/${ancestor}`)}</ancestor>`
    : field && `<exists field="${escapeAttribute(field)}"/>`;
  const lines = [
    content ? `<${condition} ${attribute}>${content}</${condition}>` : `<${condition} ${attribute}/>`,
    ...(detail ? [comment(atLine(line, detail))] : []),
    ...others.map((other) => comment(atLine(other.line, describeProblem(other)))),
    ...(omitted ? [comment(`and ${omitted} more`)] : []),
  ];
  return `<?xml version="1.0" encoding="UTF-8"?>
<xcap-error xmlns="urn:ietf:params:xml:ns:xcap-error">
  ${lines.join('\n  ')}
</xcap-error>
`;
}
