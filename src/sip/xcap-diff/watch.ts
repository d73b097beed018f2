import type { News } from '../../documents/subscriptions/changes.js';
import type { Holding } from '../../documents/subscriptions/holding.js';
import type { Contents } from './contents.js';
import { documentReport, sizeOf, type Report } from './diff-document.js';
import type { Patches } from './patches.js';
import type { Mode } from './request.js';
import { newFolders, type View } from './resources.js';
import { allParts, covers, factsOf, partsAt, type Fact, type Part } from './state.js';

/** A report that the subscriber is owed. */
interface Debt extends Fact {
  readonly report: Report;
  /** The tag that the subscriber has, while a patch from it is yet to be tried. */
  readonly patchFrom?: string | undefined;
}

/**
 * What a subscriber has been told since its last SUBSCRIBE. The feed only marks resources; a report is the difference
 * between what was told and what is served, so no order of reads and changes can break the chain.
 */
export class Watch {
  /** The resources whose tags in the holding the subscriber is known to have. It may have any tag of the others. */
  readonly #told = new Set<string>();
  #marked: Map<string, Part> | 'all' | undefined = 'all';
  #owed: Debt[] = [];
  /** How many of `#owed` are in the NOTIFY under way. */
  #sent = 0;
  #isNew = true;

  constructor(
    public view: View,
    private readonly mode: Mode,
    private readonly holding: Holding,
    private readonly shared: { readonly patches: Patches; readonly contents: Contents },
  ) {}

  /** The next NOTIFY begins the full state, or goes on with what one NOTIFY could not hold. */
  get isUrgent(): boolean {
    return this.#isNew || this.#owed.length > 0;
  }

  get isDue(): boolean {
    return this.isUrgent || this.#marked !== undefined;
  }

  /** Whether the reports that `next` gave are all that it found. */
  get isExhausted(): boolean {
    return this.#sent === this.#owed.length;
  }

  /** Without news, anything may have changed. */
  mark(news?: News): void {
    if (!news) this.#marked = 'all';
    for (const part of news ? partsAt(this.view, news) : []) {
      if (this.#marked !== 'all') this.#marked = (this.#marked ?? new Map<string, Part>()).set(part.sel, part);
    }
  }

  /** Reads what is marked. Stops, with false, as soon as that passes `limit` bytes without its content. */
  async read(limit = Infinity): Promise<boolean> {
    const marked = this.#marked;
    // Cleared before the read, so that a commit during it is looked at again.
    this.#marked = undefined;
    const parts = marked === 'all' ? allParts(this.view) : [...(marked?.values() ?? [])];
    const debts = new Map<string, Debt>();
    try {
      const added = await newFolders(this.view, parts);
      if (added.length > 0) this.view = { ...this.view, folders: [...this.view.folders, ...added] };
      parts.push(...added);
      for await (const fact of factsOf(this.view, parts, this.holding.tags, this.shared.contents)) {
        const debt = this.#debtOf(fact);
        if (debt && !debts.has(fact.sel) && (limit -= sizeOf(debt.report.brief)) < 0) return false;
        if (debt) debts.set(fact.sel, debt);
        else debts.delete(fact.sel);
      }
    } catch (error) {
      this.mark();
      throw error;
    }
    this.#owed = [...debts.values()];
    // Before the subscriber hears of a resource, so that whoever holds the subscription later reports its removal.
    for (const { sel, version } of this.#owed) if (!this.holding.tags.has(sel)) this.holding.note(sel, version);
    return true;
  }

  /**
   * The reports of the next NOTIFY, if one is needed: as many as `room` bytes hold, and at least one. One that is too
   * large by itself goes without its content. Call `delivered`, `retract` or `lost` before the next.
   */
  async next(room: number): Promise<string[] | undefined> {
    if (this.#owed.length === 0 && this.#marked) await this.read();
    const reports: string[] = [];
    for (let spare = room, debt; (debt = await this.#patched(reports.length));) {
      const markup = sizeOf(debt.report.markup) <= room ? debt.report.markup : debt.report.brief;
      if ((spare -= sizeOf(markup)) < 0 && reports.length > 0) break;
      reports.push(markup);
    }
    this.#sent = reports.length;
    return reports.length > 0 || this.#isNew ? reports : undefined;
  }

  delivered(): void {
    const { view, holding } = this;
    if (this.#isNew) for (const sel of holding.tags.keys()) if (!covers(view, sel)) holding.note(sel, undefined);
    this.#isNew = false;
    for (const { sel, version, document } of this.#owed.splice(0, this.#sent)) {
      holding.note(sel, version);
      if (version === undefined) this.#told.delete(sel);
      else this.#told.add(sel);
      if (document && version) view.context.delivery.notified(view.caller, document.source, version);
    }
  }

  /** Takes back the reports that the subscriber did not get. They are read again when their time comes. */
  retract(): void {
    this.#owed = [];
    this.mark();
  }

  /** Nobody knows whether it got them, so only the full state is sure to fit what it has. */
  lost(): void {
    this.#told.clear();
    this.#isNew = true;
    this.retract();
  }

  #debtOf(fact: Fact): Debt | undefined {
    const { sel, version, document, report } = fact;
    const known = this.holding.tags.get(sel);
    const previous = version === undefined || this.#told.has(sel) ? known : undefined;
    if (version === previous) return undefined;
    const patchFrom = this.mode === 'no-patching' ? undefined : previous;
    return { sel, version, document, report: report ?? documentReport(sel, previous, version), patchFrom };
  }

  /** The debt at this place, once it has given way to its patches. */
  async #patched(at: number): Promise<Debt | undefined> {
    const debt = this.#owed[at];
    if (!debt?.patchFrom || !debt.document || !debt.version) return debt;
    const { sel, document } = debt;
    const steps = await this.shared.patches(this.view, this.mode, document.address, [debt.patchFrom, debt.version]);
    const debts = steps?.map(({ previous, etag, patch }) => {
      return { sel, version: etag, document, report: documentReport(sel, previous, etag, patch) };
    });
    this.#owed.splice(at, 1, ...(debts ?? [{ ...debt, patchFrom: undefined }]));
    return this.#owed[at];
  }
}
