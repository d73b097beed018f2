import { userKey } from '../../mc/identity.js';
import { profileAddress } from '../../mc/profile/model/address.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { quote } from '../../xcap/refusal.js';
import { Fault, type Remark } from '../sheets/fault.js';
import { readSheet } from '../sheets/sheet.js';
import type { Table } from '../sheets/table.js';
import { filler } from './fill.js';
import { faultInProfile } from './row-fault.js';
import type { Template } from './template.js';

export interface RowProfile {
  readonly line: number;
  readonly address: Address;
  readonly body: Buffer;
}

export interface Filling {
  readonly batchDocuments: number;
  readonly batchBytes: number;
  /** The hosts whose users are telephone numbers. */
  readonly phoneDomains: readonly string[];
  readonly remark: Remark;
  readonly onProgress?: (done: number, total: number) => void;
}

const isUri = ({ address }: RowProfile): boolean => /^[a-z][a-z\d+.-]*:/.test(address.xui);

/** One profile per row, at the address that it gives itself, and the faults of the rows that give none. */
export function profilesOf(
  template: Template,
  tables: readonly Table[],
  { batchDocuments, batchBytes, phoneDomains, remark, onProgress }: Filling,
): { profiles: RowProfile[]; faults: Fault[] } {
  const { rows, faults } = readSheet(tables, template.columns, batchDocuments, remark);
  const fill = filler(template);
  const byPath = new Map<string, RowProfile>();
  const byUser = new Map<string, RowProfile>();
  let bytes = 0;

  for (const [index, row] of rows.entries()) {
    const { line } = row;
    onProgress?.(index + 1, rows.length);
    try {
      const body = Buffer.from(fill(row));
      const address = profileAddress(body);
      const path = documentPath(address);
      const rival = byPath.get(path);
      if (rival) throw new Fault(line, `this row and line ${rival.line} are both for ${path}; keep one of the two`);
      if (/[\s\p{Cf}]/u.test(address.xui))
        throw new Fault(line, `the user ${quote(address.xui)} holds a space or an invisible character; remove it`);
      const user = userKey(address.xui, phoneDomains);
      const twin = byUser.get(user);
      // One spelling may have several profiles. Two would be stored apart, and a radio would get only one of them.
      if (twin && twin.address.xui !== address.xui) {
        const both = `${quote(address.xui)} here and ${quote(twin.address.xui)} in line ${twin.line}`;
        throw new Fault(line, `${both} are one telephone number, and so one user; keep one of the two`);
      }
      const profile = { line, address, body };
      byPath.set(path, profile);
      if (!twin) byUser.set(user, profile);
      bytes += body.length;
    } catch (error) {
      if (error instanceof Fault) faults.push(error);
      else if (error instanceof Conflict)
        faults.push(faultInProfile(line, { ...error.problems[0], message: error.message }));
      else throw error;
    }
    if (bytes > batchBytes)
      throw new Fault(line, `a batch has at most ${batchBytes} bytes (limits.batchBytes); split the file here`);
  }

  // An XUI need not be a URI, but a lone one among URIs is a slip or a line of totals.
  const profiles = [...byPath.values()];
  const strays = profiles.filter((profile) => !isUri(profile));
  if (strays.length * 2 > profiles.length) return { profiles, faults };
  for (const { line, address } of strays)
    faults.push(
      new Fault(line, `the user ${quote(address.xui)} is no URI, unlike the others; correct or remove the row`),
    );
  return { profiles: profiles.filter(isUri), faults };
}
