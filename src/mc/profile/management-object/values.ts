import { collapse } from '../../../xml/tree.js';
import { hasOctets } from '../check/constraints.js';
import { toBoolean, toInteger } from '../model/profile.js';

export type NodeValue = string | number | boolean;

/** What a leaf holds, and how each side writes it. A reader gives nothing for a text that does not fit. */
export interface ValueType {
  readonly format: 'bool' | 'chr' | 'int';
  readonly expected: string;
  readonly fromNode: (text: string) => NodeValue | undefined;
  readonly fromProfile: (text: string) => NodeValue | undefined;
  /** Gives nothing where a profile says this by having no element. */
  readonly toProfile: (value: NodeValue) => string | undefined;
  /** What it means that a profile has no element for the leaf. */
  readonly absent?: NodeValue;
}

function alike(format: ValueType['format'], expected: string, read: ValueType['fromNode']): ValueType {
  return { format, expected, fromNode: read, fromProfile: read, toProfile: String };
}

export const TEXT = alike('chr', 'text', (text) => text);
export const TOKEN = alike('chr', 'text', collapse);
// What is a URI is for the profile's schema to say.
export const URI = alike('chr', 'a URI', collapse);
// TS 24.484 §8.3.2.7: an empty address stands for that of the initial configuration.
export const SERVER: ValueType = { ...URI, absent: '' };
export const BOOLEAN = alike('bool', 'true or false', (text) => toBoolean(collapse(text).toLowerCase()));
export const PRESENCE: ValueType = {
  ...BOOLEAN,
  fromProfile: () => true,
  toProfile: (present) => (present ? '' : undefined),
  absent: false,
};

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): ValueType {
  return alike('int', `an integer from ${least} to ${most}`, (text) => {
    const number = toInteger(collapse(text));
    return number !== undefined && number >= least && number <= most ? Math.abs(number) : undefined;
  });
}

/** Hexadecimal in a profile, and an integer in the management object. */
export function octets(count: number): ValueType {
  return {
    ...integer(0, 256 ** count - 1),
    fromProfile: (text) => (hasOctets(collapse(text), count) ? parseInt(text, 16) : undefined),
    toProfile: (value) =>
      Number(value)
        .toString(16)
        .toUpperCase()
        .padStart(2 * count, '0'),
  };
}

// The Rel-13 draft has a value of "entry-info" for each kind of call.
const DRAFT_USAGES: ReadonlyMap<string, string> = new Map([
  ['DedicatedEmergencyGroup', 'DedicatedGroup'],
  ['DedicatedImminentPerilGroup', 'DedicatedGroup'],
  ['UseCurrentSelectedGroupForEmergency', 'UseCurrentlySelectedGroup'],
  ['UseCurrentlySelectedGroupforEmergency', 'UseCurrentlySelectedGroup'],
  ['UseCurrentlySelectedGroupforImminentPeril', 'UseCurrentlySelectedGroup'],
]);

export function usage(allowed: readonly string[]): ValueType {
  const type = alike('chr', allowed.join(' or '), (text) => allowed.find((value) => value === collapse(text)));
  return { ...type, fromProfile: (text) => type.fromNode(DRAFT_USAGES.get(collapse(text)) ?? text) };
}
