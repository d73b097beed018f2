import { userKey } from '../../mc/identity.js';
import { profileAddress } from '../../mc/profile/model/address.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Conflict } from '../../xcap/conflict.js';
import { quote } from '../../xcap/refusal.js';
import { Fault, type Remark } from '../sheets/fault.js';
import { readSheet, type Row } from '../sheets/sheet.js';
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
  readonly documentBytes?: number;
  /** The hosts whose users are telephone numbers. */
  readonly phoneDomains: readonly string[];
  readonly remark: Remark;
  readonly onProgress?: (done: number, total: number) => void;
}

const isUri = (xui: string): boolean => /^[a-z][a-z\d+.-]*:/.test(xui);

// A part of a string keeps the whole alive, which here is a profile.
const copyOf = (text: string): string => Buffer.from(text).toString();

/**
 * One profile per row, at the address that it gives itself, and the faults of the rows that give none. Each is made
 * when it is asked for. A fault at the end may be about a row whose profile has been given, and withdraws that.
 */
export function* profilesOf(
  template: Template,
  tables: readonly Table[],
  { batchDocuments, batchBytes, documentBytes, phoneDomains, remark, onProgress }: Filling,
): Generator<RowProfile | Fault> {
  const { rowCount, items } = readSheet(tables, template.columns, batchDocuments, remark);
  const fill = filler(template, documentBytes);
  const lineByPath = new Map<string, number>();
  const byUser = new Map<string, { line: number; xui: string }>();
  const strays: { line: number; xui: string }[] = [];
  let [done, bytes] = [0, 0];

  const profileOf = (row: Row): RowProfile => {
    const { line } = row;
    const body = Buffer.from(fill(row));
    const address = profileAddress(body);
    const [path, xui] = [copyOf(documentPath(address)), copyOf(address.xui)];
    const rival = lineByPath.get(path);
    if (rival) throw new Fault(line, `this row and line ${rival} are both for ${path}; keep one of the two`);
    if (/[\s\p{Cf}]/u.test(xui))
      throw new Fault(line, `the user ${quote(xui)} holds a space or an invisible character; remove it`);
    const user = userKey(xui, phoneDomains);
    const twin = byUser.get(user);
    // One spelling may have several profiles. Two would be stored apart, and a radio would get only one of them.
    if (twin && twin.xui !== xui) {
      const both = `${quote(xui)} here and ${quote(twin.xui)} in line ${twin.line}`;
      throw new Fault(line, `${both} are one telephone number, and so one user; keep one of the two`);
    }
    lineByPath.set(path, line);
    if (!twin) byUser.set(user, { line, xui });
    if (!isUri(xui)) strays.push({ line, xui });
    bytes += body.length;
    return { line, address, body };
  };

  for (const item of items) {
    const { line } = item;
    onProgress?.(Math.min(++done, rowCount), rowCount);
    try {
      yield item instanceof Fault ? item : profileOf(item);
    } catch (error) {
      if (error instanceof Fault) yield error;
      else if (error instanceof Conflict) yield faultInProfile(line, { ...error.problems[0], message: error.message });
      else throw error;
    }
    if (bytes > batchBytes)
      throw new Fault(line, `a batch has at most ${batchBytes} bytes (limits.batchBytes); split the file here`);
  }

  // An XUI need not be a URI, but a lone one among URIs is a slip or a line of totals.
  if (strays.length * 2 > lineByPath.size) return;
  for (const { line, xui } of strays)
    yield new Fault(line, `the user ${quote(xui)} is no URI, unlike the others; correct or remove the row`);
}

/** All of `profilesOf` at once. */
export function allProfilesOf(...given: Parameters<typeof profilesOf>): { profiles: RowProfile[]; faults: Fault[] } {
  const items = [...profilesOf(...given)];
  const faults = items.filter((item) => item instanceof Fault);
  const refused = new Set(faults.map(({ line }) => line));
  return { profiles: items.filter((item): item is RowProfile => !refused.has(item.line)), faults };
}
