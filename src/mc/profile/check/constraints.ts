import { joined } from '../../../runtime/joined.js';
import { documentPath, normalizeXui, type Address } from '../../../xcap/address.js';
import { quote } from '../../../xcap/refusal.js';
import { tokenOf, type XmlElement } from '../../../xml/tree.js';
import { conventionalName, indexInName, type Service } from '../../services.js';
import { attributeToken, toInteger, type Profile } from '../model/profile.js';

export interface Violation {
  readonly element: XmlElement;
  readonly phrase: string;
  /** Where the standard fixes the phrase: the offending value, and the cure. */
  readonly detail?: string;
  /** The element's value, where that is what is wrong. */
  readonly value?: string;
}

/** A file that is checked offline has no address. */
type Constraint = (profile: Profile, address: Address | undefined) => Violation[];

const ownerMatchesUri: Constraint = ({ root }, address) => {
  const owner = attributeToken(root, 'XUI-URI');
  if (!address || owner === undefined || normalizeXui(owner) === address.xui) return [];
  const detail = `XUI-URI is ${quote(owner)}, but the document would stand at ${documentPath(address)}`;
  return [{ element: root, phrase: 'Wrong User Profile URI', detail }];
};

const nameCarriesIndex: Constraint = ({ root, edition: { service, numbered } }, address) => {
  const named = address && indexInName(service, address.name);
  const index = toInteger(attributeToken(root, 'user-profile-index'));
  if (!numbered || named === undefined || index === undefined || named === index) return [];
  const phrase = `The user profile document name does not comply with the format: '${conventionalName(service, '<profile-index>')}'`;
  return [
    { element: root, phrase, detail: `user-profile-index is ${index}, so name it ${conventionalName(service, index)}` },
  ];
};

function values(path: string, isWrong: (value: string) => boolean, phrase: string, expected: string): Constraint {
  return (profile) =>
    profile
      .all(path)
      .filter((element) => element.children.length === 0 && isWrong(tokenOf(element)))
      .map((element) => {
        const value = tokenOf(element);
        return { element, phrase, value, detail: `<${element.local}> is ${quote(value)}; give ${expected}` };
      });
}

// What is no number at all is left to the schema.
function inRange(path: string, least: number, most: number, phrase: string): Constraint {
  const isOutside = (value: string): boolean => {
    const number = toInteger(value) ?? least;
    return number < least || number > most;
  };
  return values(path, isOutside, phrase, `${least} to ${most}`);
}

export function hasOctets(value: string, count: number): boolean {
  return value.length === 2 * count && /^[\da-f]*$/i.test(value);
}

function octets(path: string, count: number, phrase: string): Constraint {
  return values(path, (value) => !hasOctets(value, count), phrase, `${2 * count} hexadecimal digits`);
}

// The schemas make these parents an unbounded choice, so they cannot count.
function occurs(parentPath: string, child: string, rule: 'exactly one' | 'at most one'): Constraint {
  return (profile) =>
    joined(profile.all(parentPath), (parent) => {
      const found = profile.below(parent, child);
      if (found.length === 1 || (found.length === 0 && rule === 'at most one')) return [];
      const phrase = `<${parent.local}> must have ${rule} <${profile.spell(child)}>, and has ${found.length}`;
      return [{ element: found[1] ?? parent, phrase }];
    });
}

const PRIORITY = 'Priority value out of range';

// TS 24.484 §9.3.2.6, and the Structure clauses. The rule for the pre-selected profile is in collection.ts.
const shared: readonly Constraint[] = [
  ownerMatchesUri,
  nameCarriesIndex,
  occurs('.', 'Status', 'exactly one'),
  occurs('.', 'ProfileName', 'at most one'),
  occurs('.', 'Pre-selected-indication', 'at most one'),
  occurs('./Common', 'MC_UserID', 'exactly one'),
  inRange('RelativePresentationPriority', 0, 255, PRIORITY),
  inRange('RelativePresentationPriority/Priority', 0, 255, PRIORITY),
  inRange('MC_-group-call/Priority', 0, 255, PRIORITY),
  octets('User-Info-ID', 6, 'Invalid User Info ID'),
];

const CONSTRAINTS: Readonly<Record<Service, readonly Constraint[]>> = {
  mcptt: [
    ...shared,
    inRange('Common/Priority', 0, 255, PRIORITY),
    octets('DiscoveryGroupID', 3, 'Invalid Discovery Group ID'),
  ],
  mcvideo: [...shared, inRange('ReceptionPriority', 0, 255, 'ReceptionPriority value out of range')],
  mcdata: shared,
};

export function violationsOf(profile: Profile, address: Address | undefined): Violation[] {
  return joined(CONSTRAINTS[profile.edition.service], (constraint) => constraint(profile, address));
}
