import { profileAddress } from '../../mc/profile/model/address.js';
import { documentPath } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { quote } from '../../xcap/refusal.js';
import { progress } from '../progress.js';
import type { Upload } from '../remote/batch.js';
import { Fault } from './fault.js';
import { filler } from './fill.js';
import type { Row } from './sheet.js';
import type { Template } from './template.js';

export interface RowProfile extends Upload {
  readonly line: number;
}

const isUri = ({ address }: RowProfile): boolean => /^[a-z][a-z\d+.-]*:/.test(address.xui);

/** One profile per row, at the address that it gives itself, and the faults of the rows that give none. */
export function profilesOf(
  template: Template,
  rows: readonly Row[],
  mostBytes: number,
): { profiles: RowProfile[]; faults: Fault[] } {
  const fill = filler(template);
  const byPath = new Map<string, RowProfile>();
  const faults: Fault[] = [];
  let bytes = 0;

  for (const [index, row] of rows.entries()) {
    const { line } = row;
    progress(`Filling in row ${index + 1} of ${rows.length}`, { often: true });
    try {
      const body = Buffer.from(fill(row));
      const address = profileAddress(body);
      const path = documentPath(address);
      const rival = byPath.get(path);
      if (rival) throw new Fault(line, `this row and line ${rival.line} are both for ${path}; keep one of the two`);
      if (/[\s\p{Cf}]/u.test(address.xui))
        throw new Fault(line, `the user ${quote(address.xui)} holds a space or an invisible character; remove it`);
      byPath.set(path, { line, address, body });
      bytes += body.length;
    } catch (error) {
      if (error instanceof Fault) faults.push(error);
      else if (error instanceof Conflict)
        faults.push(Fault.inProfile(line, { ...error.problems[0], message: error.message }));
      else throw error;
    }
    if (bytes > mostBytes)
      throw new Fault(line, `a batch has at most ${mostBytes} bytes (limits.batchBytes); split the file here`);
  }

  // An XUI need not be a URI, but a lone one among URIs is a slip or a line of totals.
  const profiles = [...byPath.values()];
  const strays = profiles.filter((profile) => !isUri(profile));
  for (const { line, address } of strays.length * 2 <= profiles.length ? strays : [])
    faults.push(
      new Fault(line, `the user ${quote(address.xui)} is no URI, unlike the others; correct or remove the row`),
    );
  return { profiles, faults };
}
