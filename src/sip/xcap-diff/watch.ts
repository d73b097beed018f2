import { documentPath, type Address } from '../../xcap/address.js';
import { documentReport, sizeOf, type Report } from './diff-document.js';
import { allFacts, concerns, factsAt, type Fact, type View } from './state.js';

/**
 * What a subscriber has been told since its last SUBSCRIBE. The feed only marks documents; a report is the
 * difference between what was told and what the store holds, so no order of reads and changes can break the chain.
 */
export class Watch {
  readonly #told = new Map<string, string>();
  #marked: Map<string, Address> | 'all' | undefined = 'all';
  #isNew = true;

  constructor(readonly view: View) {}

  /** The next reports are the full state. */
  get isNew(): boolean {
    return this.#isNew;
  }

  get isMarked(): boolean {
    return this.#marked !== undefined;
  }

  /** Without an address, anything may have changed. */
  mark(address?: Address): void {
    if (!address) this.#marked = 'all';
    else if (this.#marked !== 'all' && concerns(this.view, address)) {
      this.#marked ??= new Map();
      this.#marked.set(documentPath(address), address);
    }
  }

  /** Counts its reports as told. What exceeds `limit` bytes, or cannot be read now, stays marked. */
  async next(limit: number): Promise<Report[]> {
    const facts = await this.#readMarked();
    const reports: Report[] = [];
    for (const fact of facts.values()) {
      const { sel, version } = fact;
      const previous = this.#told.get(sel);
      if (version === previous) continue;
      const report = fact.report ?? documentReport(sel, previous, version);
      if ((limit -= sizeOf(report)) < 0 && reports.length > 0) {
        this.mark();
        break;
      }
      reports.push(report);
      if (version === undefined) this.#told.delete(sel);
      else this.#told.set(sel, version);
    }
    this.#isNew = false;
    return reports;
  }

  async #readMarked(): Promise<Map<string, Fact>> {
    const marked = this.#marked;
    // Cleared before the read, so that a commit during it is looked at again.
    this.#marked = undefined;
    const facts = new Map<string, Fact>();
    const source = marked === 'all' ? allFacts(this.view) : factsAt(this.view, marked?.values() ?? []);
    try {
      for await (const fact of source) facts.set(fact.sel, fact);
    } catch (error) {
      this.mark();
      throw error;
    }
    if (marked === 'all') {
      for (const sel of this.#told.keys()) if (!facts.has(sel)) facts.set(sel, { sel, version: undefined });
    }
    return facts;
  }
}

/** Stops reading as soon as the answer is no. */
export async function fullStateFits(view: View, limit: number): Promise<boolean> {
  const seen = new Set<string>();
  for await (const { sel, version, report } of allFacts(view)) {
    if (version === undefined || seen.has(sel)) continue;
    seen.add(sel);
    if ((limit -= sizeOf(report ?? documentReport(sel, undefined, version))) < 0) return false;
  }
  return true;
}
