import type { XmlElement } from '../../../xml/tree.js';
import type { Entry } from '../model/entries.js';
import { toBoolean } from '../model/profile.js';
import { durationInWords } from './duration.js';
import type { Party } from './explanation.js';
import type { Reader } from './reader.js';
import { partyInWords } from './words.js';

// These hold one ID, and beside it what belongs to that ID.
const AROUND_ONE_ID =
  /^(?:MCData-ID|MC\w+-Group-ID|MC(?:Video|Data)GroupInfo|MCDataGroupHangTime|MC\w+PrivateRecipient|PrivateCallOnNetwork|FD-Cancel-List-Entry|One-to-One-CommunicationListEntry)$/;

type Detail = readonly [path: string, inWords: (reader: Reader, element: XmlElement) => string];

const lock =
  (act: string, when: string): Detail[1] =>
  (reader, element) =>
    toBoolean(reader.take(element)) ? `cannot be ${act} by hand while ${when}` : `may be ${act} by hand while ${when}`;

const DETAILS: readonly Detail[] = [
  ['ProSeUserID-entry', (reader, user) => `or off-network ${proSeInWords(reader, user)}`],
  ['PrivateCallKMSURI/PrivateCallKMSURI', keyServerInWords],
  ['MCData-ID-KMSURI', keyServerInWords],
  ['IPInformation', (reader, hosts) => `at ${hostsOf(reader, hosts).join(' or ')}`],
  ['Hang-Time', (reader, time) => `hang time ${durationInWords(reader.take(time))}`],
  [
    'MaxSimultaneousEmergencyGroupCalls',
    (reader, most) => `at most ${reader.take(most)} emergency group calls at once`,
  ],
  ['ListOfAllowedFAsToCall', (reader, list) => `may call the aliases ${listInWords(reader, list)}`],
  ['ListOfAllowedFAsToBeCalledFrom', (reader, list) => `may be called from the aliases ${listInWords(reader, list)}`],
  ['manual-de-affiliation-not-allowed-if-location-criteria-met', lock('left', 'its location criteria are met')],
  ['manual-deaffiliation-not-allowed-if-affiliation-rules-are-met', lock('left', 'its rules for affiliation are met')],
  ['manual-deactivation-not-allowed-if-location-criteria-met', lock('deactivated', 'its location criteria are met')],
];

/** Only its ID and its name. */
export function namedParty(reader: Reader, { element }: Entry): Party {
  return { uri: reader.value('uri-entry', element) ?? '', name: reader.value('display-name', element) ?? null };
}

export function partyOf(reader: Reader, entry: Entry, further: readonly string[] = []): Party {
  const holders = [entry.element];
  for (let next = entry.element.parent; next && AROUND_ONE_ID.test(reader.profile.nameOf(next)); next = next.parent)
    holders.push(next);
  // Where a profile repeats the ID within its holder, the details go with the first.
  const unread = holders.filter((holder) => reader.claim(holder));
  const own = DETAILS.flatMap(([path, inWords]) => reader.parts(unread, path).map((part) => inWords(reader, part)));
  const details = [...own, ...further];
  return { ...namedParty(reader, entry), ...(details.length > 0 && { details }) };
}

function listInWords(reader: Reader, list: XmlElement): string {
  const parties = reader.entries([list]).map((entry) => partyInWords(namedParty(reader, entry)));
  return parties.join(' or ') || '(none)';
}

// TS 24.484 §8.3.2.7: an empty address stands for that of the initial configuration.
export function serverInWords(reader: Reader, holder: XmlElement): string {
  const servers = reader.entries([holder]).map((entry) => reader.value('uri-entry', entry.element));
  return servers.filter(Boolean).join(', ') || 'as in the initial configuration';
}

export function keyServerInWords(reader: Reader, holder: XmlElement): string {
  return `key server ${serverInWords(reader, holder)}`;
}

// A schema can demand an ID where there is none, and tools then write zeros.
export function proSeIdInWords(id: string): string {
  return /^0+$/.test(id) ? 'none (its ID is a placeholder of zeros)' : id;
}

export function proSeInWords(reader: Reader, user: XmlElement): string {
  const id = reader.value('User-Info-ID', user) ?? '';
  const groups = [
    ['discovery group', reader.value('DiscoveryGroupID', user)],
    ['application layer group', reader.value('ApplicationLayerGroupID', user)],
  ].flatMap(([label, value]) => (value === undefined ? [] : `${label ?? ''} ${value}`));
  const who = proSeIdInWords(id) === id ? `the ProSe user ${id}` : proSeIdInWords(id);
  return groups.length > 0 ? `${who} in ${groups.join(' and ')}` : who;
}

function hostsOf(reader: Reader, list: XmlElement): string[] {
  const paths = ['IPv4Address', 'IPv6Address', 'FQDN'].map((kind) => `IPInformationListEntry/${kind}`);
  return reader.below(list, ...paths).map((host) => reader.take(host));
}
