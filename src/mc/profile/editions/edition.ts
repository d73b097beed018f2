import { packageFile } from '../../../runtime/package-file.js';
import type { Service } from '../../services.js';
import type { Route } from './routes.js';
import type { Shall } from './shalls.js';

export type GroupFact = 'groupManagement' | 'identity' | 'keyManagement' | 'priority';

/** Where an edition keeps a group, and what it knows of it. */
export interface GroupLayout {
  /** From a network to the element that holds one group and all that belongs to it. */
  readonly path: string;
  /** From there to the group's ID; absent where that element is the entry itself. */
  readonly id?: string;
  /** From a network's servers to the lists whose i-th item belongs to the i-th group. */
  readonly parallel: Readonly<Partial<Record<GroupFact, string>>>;
  /** From a group's element to the facts that stand within it. */
  readonly within: Readonly<Partial<Record<GroupFact, readonly string[]>>>;
}

/** One release's form of a service's profile. The releases differ incompatibly under the same namespace. */
export interface Edition {
  readonly service: Service;
  readonly name: string;
  readonly root: string;
  readonly schema: string;
  /** The Structure and Data Semantics clauses of TS 24.484 are this one's .1 and .7. */
  readonly clause: string;
  /** Its text is not at hand, so its findings come from the texts of other releases. */
  readonly secondHand: boolean;
  /** Paths of forms that another edition of the service refuses. They tell which one a document means to be. */
  readonly marks: readonly string[];
  /** Its own extensions, which others would let pass. They decide where the marks do not. */
  readonly hints: readonly string[];
  /** Other spellings that its text or schema uses, and the name by which the tables here know each. */
  readonly spellings: ReadonlyMap<string, string>;
  /** Permissions that another edition of the service names differently, and this one's name for each. */
  readonly renamed: ReadonlyMap<string, string>;
  /** A user's profiles have an index, a name made from it, and a pre-selection. */
  readonly numbered: boolean;
  readonly groups: GroupLayout;
  readonly routes: readonly Route[];
  readonly shalls: readonly Shall[];
  /** For each extension whose place is known: the paths of the elements whose `<anyExt>` may hold it. */
  readonly places: Readonly<Record<string, readonly string[]>>;
  /** The permissions that have the catalogue's default in this edition. */
  readonly defaults: readonly string[];
  /** Where its text allows less than the constraint does. */
  readonly highestPriority?: number;
  /** The entries whose ID has to be a SIP or a TEL URI. */
  readonly dialled: readonly string[];
}

type Stated = 'service' | 'name' | 'clause' | 'groups' | 'routes' | 'shalls';
type Names = Readonly<Record<string, string>>;
type Particulars = Pick<Edition, Stated> &
  Partial<Omit<Edition, Stated | 'schema' | 'spellings' | 'renamed'>> & { spellings?: Names; renamed?: Names };

export function edition({ spellings = {}, renamed = {}, ...particulars }: Particulars): Edition {
  const { service, name } = particulars;
  return {
    root: `${service}-user-profile`,
    schema: packageFile(`schemas/${service}-${name}.xsd`),
    secondHand: false,
    marks: [],
    hints: [],
    spellings: new Map(Object.entries(spellings)),
    renamed: new Map(Object.entries(renamed)),
    numbered: true,
    places: {},
    defaults: [],
    dialled: [],
    ...particulars,
  };
}

/** Rows of `places`. */
export function within(holders: readonly string[], ...extensions: string[]): Edition['places'] {
  return Object.fromEntries(extensions.map((name) => [name, holders]));
}
