import { declaration } from '../../xcap/select.js';
import { escapeAttribute, escapeText } from '../../xml/escape.js';

export const DIFF_TYPE = 'application/xcap-diff+xml';
export const NAMESPACE = 'urn:ietf:params:xml:ns:xcap-diff';

/** One child of `<xcap-diff>`. */
export interface Report {
  readonly markup: string;
  /** RFC 5875 §4.7: the same without an element's content or a document's patch, for where that is too large. */
  readonly brief: string;
}

const plain = (markup: string): Report => ({ markup, brief: markup });

const attribute = (name: string, value: string | undefined): string =>
  value === undefined ? '' : ` ${name}="${escapeAttribute(value)}"`;

/** RFC 5874 §3, figure 1. An empty `patch` means that only the tag has changed. */
export function documentReport(
  sel: string,
  previous: string | undefined,
  etag: string | undefined,
  patch?: string,
): Report {
  const start = `<document${attribute('sel', sel)}${attribute('previous-etag', previous)}${attribute('new-etag', etag)}`;
  const brief = `${start}/>`;
  return { brief, markup: patch === undefined ? brief : `${start}>${patch || '<body-not-changed/>'}</document>` };
}

export function absenceReport(kind: string, sel: string): Report {
  return plain(`<${kind}${attribute('sel', sel)} exists="false"/>`);
}

export function attributeReport(sel: string, value: string): Report {
  return plain(`<attribute${attribute('sel', sel)}>${escapeText(value)}</attribute>`);
}

/** RFC 5874 §3: the element stays as it is written, and its wrapper declares what its ancestors did. */
export function elementReport(sel: string, markup: string, around: ReadonlyMap<string, string>): Report {
  const bindings = new Map([['', ''], ...around]);
  let prefix = 'd';
  while (bindings.has(prefix)) prefix += 'd';
  const declarations = [...bindings.set(prefix, NAMESPACE)].map((binding) => declaration(...binding)).join('');
  return {
    markup: `<${prefix}:element${attribute('sel', sel)}${declarations}>${markup}</${prefix}:element>`,
    brief: `<element${attribute('sel', sel)}/>`,
  };
}

/** The room that a report takes in a diff document. */
export function sizeOf(markup: string): number {
  return Buffer.byteLength(markup) + 1;
}

export function diffDocument(xcapRoot: string, reports: readonly string[]): Buffer {
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>
<xcap-diff xmlns="${NAMESPACE}"${attribute('xcap-root', `${xcapRoot}/`)}>
${reports.map((markup) => `${markup}\n`).join('')}</xcap-diff>
`);
}
