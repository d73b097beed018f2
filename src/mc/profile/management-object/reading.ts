import {
  attributeOf,
  elementsOf,
  lineOf,
  textOf,
  tokenOf,
  type XmlAttribute,
  type XmlElement,
} from '../../../xml/tree.js';
import type { Profile } from '../model/profile.js';
import { PERMISSIONS } from '../permissions/catalogue.js';
import { actionsOf, applicableRules, permissionsInEffect } from '../permissions/ruleset.js';
import { summed, type Note } from './notes.js';

const NO_NODE = 'left out: the management object has no node for it';

// TS 24.483 §5.2.9, §5.2.24, §5.2.25 and §5.2.48E: the object's own defaults, whatever the profile's edition.
const OWN_DEFAULTS = [
  'allow-create-delete-user-alias',
  'allow-private-call-media-protection',
  'allow-private-call-floor-control-protection',
  'allow-presence-status',
];

/** A text that was taken from a profile, and where it stood. */
export interface Taken extends Pick<Note, 'path' | 'line'> {
  readonly text: string;
}

/** Reads a profile and remembers what was taken from it, so that the rest can be listed. */
export class Reading {
  readonly #taken = new Set<XmlElement | XmlAttribute>();
  readonly #reasons = new Map<XmlElement, string>();
  readonly #withheld = new Set<XmlElement>();
  readonly #permissions: ReturnType<typeof permissionsInEffect>;
  readonly #actions: readonly XmlElement[];

  constructor(
    readonly profile: Profile,
    time: number,
  ) {
    const rules = new Set(applicableRules(profile, time));
    this.#permissions = permissionsInEffect(profile, time);
    this.#actions = [...rules].flatMap((rule) => actionsOf(profile, rule));
    for (const ruleset of profile.all('cp:ruleset')) this.take(ruleset);
    for (const rule of profile.all('cp:ruleset/cp:rule')) {
      if (!rules.has(rule)) this.#reasons.set(rule, 'left out: this rule does not apply to the user at this time');
      else for (const part of [rule, ...rule.children]) this.take(part);
    }
    for (const condition of profile.all('cp:conditions').flatMap(({ children }) => children)) {
      this.#reasons.set(condition, 'left out: this condition holds now, and a node cannot depend on one');
    }
    for (const [element, what] of conditionalAreas(profile)) {
      this.#withheld.add(element);
      this.#reasons.set(
        element,
        `left out: it depends on ${what}, which has no node, and would always hold without it`,
      );
    }
  }

  /** The elements at `path`. Those on the way count as taken. */
  find(from: XmlElement | undefined, path: string): readonly XmlElement[] {
    let found: readonly XmlElement[] = path.startsWith('/') ? [this.profile.root] : from ? [from] : [];
    for (const step of path.split('/').filter((name) => name !== '' && name !== '.')) {
      for (const passed of found) if (passed.children.length > 0 || tokenOf(passed) === '') this.take(passed);
      found = found.flatMap((element) => (step === '..' ? (element.parent ?? []) : this.profile.below(element, step)));
      found = found.filter((element) => !this.#withheld.has(element));
    }
    return found;
  }

  take(element: XmlElement): void {
    for (let next: XmlElement | undefined = element; next && !this.#taken.has(next); next = next.parent) {
      this.#taken.add(next);
    }
  }

  /** Takes the first element or attribute at `path`. */
  text(from: XmlElement | undefined, path: string): Taken | undefined {
    const [elements = '', name] = path.split('@');
    const [element] = this.find(from, elements);
    if (!element) return undefined;
    if (name === undefined) {
      this.take(element);
      return { text: textOf(element), path: pathOf(element), line: lineOf(element) };
    }
    const attribute = attributeOf(element, name);
    if (attribute) this.#taken.add(attribute);
    return attribute && { text: attribute.value, path: `${pathOf(element)}/@${name}`, line: lineOf(element) };
  }

  /** Takes a permission as it is in effect. */
  permission(name: string): boolean | undefined {
    for (const action of this.#actions) if (this.profile.nameOf(action) === name) this.take(action);
    const fallback = OWN_DEFAULTS.includes(name) ? PERMISSIONS.mcptt.get(name)?.default : undefined;
    return this.#permissions[name]?.value ?? fallback ?? undefined;
  }

  /** Gives the reason why a permission, if it is stated, is not taken. */
  forgo(name: string | undefined, reason: string): void {
    for (const action of this.#actions) if (this.profile.nameOf(action) === name) this.#reasons.set(action, reason);
  }

  /** The outermost elements of which nothing was taken, and the attributes that were not. */
  rest(): Note[] {
    const elements: Note[] = [];
    const attributes: Note[] = [];
    const visit = (element: XmlElement): void => {
      const line = lineOf(element);
      if (!this.#taken.has(element) && this.profile.nameOf(element) !== 'anyExt') {
        elements.push({ path: pathOf(element), line, message: this.#reasons.get(element) ?? this.#whyNot(element) });
        return;
      }
      for (const attribute of element.attributes) {
        if (!this.#taken.has(attribute))
          attributes.push({ path: `@${nameOf(element, attribute)}`, line, message: NO_NODE });
      }
      element.children.forEach(visit);
    };
    visit(this.profile.root);
    return [...summed(attributes), ...elements];
  }

  #whyNot({ parent, name }: XmlElement): string {
    const first = parent?.children.find((sibling) => sibling.name === name);
    return first && this.#taken.has(first) ? 'left out: the management object holds only the first of these' : NO_NODE;
  }
}

/** The rules and areas that hold only under a further condition, each with that condition. */
function conditionalAreas(profile: Profile): (readonly [XmlElement, string])[] {
  const areas = [...profile.all('EnterSpecificArea'), ...profile.all('ExitSpecificArea')];
  const rules = [...profile.all('RulesForAffiliation'), ...profile.all('RulesForDeaffiliation')];
  const isMotion = (element: XmlElement): boolean => ['Speed', 'Heading'].includes(profile.nameOf(element));
  return [
    ...areas.filter((area) => elementsOf(area).some(isMotion)).map((area) => [area, 'speed or heading'] as const),
    ...rules
      .filter((rule) => profile.below(rule, 'ListOfActiveFunctionalAliasCriteria/entry').length > 0)
      .map((rule) => [rule, 'an active functional alias'] as const),
  ];
}

function pathOf({ parent, name }: XmlElement): string {
  return parent?.parent ? `${pathOf(parent)}/${name}` : name;
}

/** As written, with its prefix. */
function nameOf({ source }: XmlElement, { start, valueStart }: XmlAttribute): string {
  return source.text.slice(start, valueStart).replace(/[\s=]/g, '');
}
