// The editor knows neither a byte-order mark nor CRLF. A save must keep both, so its changes are made in the stored text.
import type { ChangeSet } from '@codemirror/state';

export function shown(xml: string): string {
  return xml.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
}

/** `changes` are in the positions of `shown(xml)`. New lines end as the first line does. */
export function withChanges(xml: string, changes: ChangeSet): string {
  const lineEnd = /\r\n?|\n/.exec(xml)?.[0] ?? '\n';
  let [position, offset] = [0, xml.startsWith('\uFEFF') ? 1 : 0];
  const offsetOf = (wanted: number): number => {
    for (; position < wanted; position++) offset += xml.startsWith('\r\n', offset) ? 2 : 1;
    return offset;
  };
  let [result, copied] = ['', 0];
  changes.iterChanges((from, to, _from, _to, inserted) => {
    result += xml.slice(copied, offsetOf(from)) + inserted.sliceString(0, inserted.length, lineEnd);
    copied = offsetOf(to);
  });
  return result + xml.slice(copied);
}
