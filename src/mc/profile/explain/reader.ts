import { elementsOf, tokenOf, type XmlElement } from '../../../xml/tree.js';
import { entriesIn, type Entry } from '../model/entries.js';
import { extensionsOf } from '../model/extensions.js';
import type { Profile } from '../model/profile.js';
import { applicableRules } from '../permissions/ruleset.js';
import type { Row } from './explanation.js';

/**
 * Reads a profile as a client would, and remembers the values that it gave out, so that the rest can be listed.
 * Whoever takes a value from it has to show that value.
 */
export class Reader {
  /** What the profile states, but another of its settings overrides. */
  readonly ignored: Row[] = [];
  readonly #shown = new Set<XmlElement>();
  readonly #inert = new Set<XmlElement>();

  constructor(
    readonly profile: Profile,
    readonly time: number,
  ) {
    const applicable = new Set(applicableRules(profile, time));
    const unread = [
      ...profile.all(''),
      ...extensionsOf(profile).flatMap(({ element, standing }) =>
        standing === 'misplaced' || standing === 'unknown' ? element : [],
      ),
      ...profile.all('cp:ruleset/cp:rule').filter((rule) => !applicable.has(rule)),
    ];
    for (const element of unread) {
      if (!this.#inert.has(element)) for (const within of elementsOf(element)) this.#inert.add(within);
    }
  }

  /** Not within a vendor's element, a misplaced or unknown extension, or a rule that does not apply. */
  counts(element: XmlElement): boolean {
    return !this.#inert.has(element);
  }

  all(...paths: readonly string[]): XmlElement[] {
    return paths.flatMap((path) => this.profile.all(path)).filter((element) => this.counts(element));
  }

  below(parent: XmlElement, ...paths: readonly string[]): XmlElement[] {
    return paths.flatMap((path) => this.profile.below(parent, path)).filter((element) => this.counts(element));
  }

  /** The elements at `path` from any of `holders`, or from its `<anyExt>`. */
  parts(holders: readonly XmlElement[], path: string): XmlElement[] {
    return holders.flatMap((holder) => this.below(holder, path, `anyExt/${path}`));
  }

  entries(holders: readonly XmlElement[]): Entry[] {
    return entriesIn(this.profile, holders);
  }

  take(element: XmlElement): string {
    this.#shown.add(element);
    return tokenOf(element);
  }

  /** Takes the first value at `path` from `parent`. */
  value(path: string, parent = this.profile.root): string | undefined {
    const [element] = this.profile.below(parent, path);
    return element && this.take(element);
  }

  /** True only the first time, for an element whose content is to be shown once. */
  claim(element: XmlElement): boolean {
    return !this.#shown.has(element) && Boolean(this.#shown.add(element));
  }

  isShown(element: XmlElement): boolean {
    return this.#shown.has(element);
  }
}
