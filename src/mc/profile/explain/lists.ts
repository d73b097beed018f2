import type { XmlElement } from '../../../xml/tree.js';
import type { ExplainedList } from './explanation.js';
import { keyServerInWords, partyOf, proSeInWords } from './parties.js';
import type { ValueOf } from './permissions.js';
import type { Reader } from './reader.js';
import { partyInFull } from './words.js';

interface ListRule {
  readonly id: string;
  readonly label: string;
  /** The elements that hold the list. */
  readonly at: readonly string[];
  /** From there to its IDs, where it is no plain list of entries. */
  readonly ids?: readonly string[];
  /** With this permission, anyone counts as listed. */
  readonly liftedBy?: string;
  /** Where this permission is denied, the list reaches nobody. */
  readonly needs?: string;
  /** What to call the list where it has no effect. */
  readonly noun?: string;
}

const PEERS = ['One-to-One-CommunicationListEntry/MCData-ID'];

// Tables 8.3.2.7-7, -27, -29 and -48, and 10.3.2.7-4 and -20
const LISTS: readonly ListRule[] = [
  {
    id: 'private-call',
    label: 'May call',
    noun: 'Private call list',
    at: ['PrivateCallList', 'Common/PrivateCall'],
    ids: ['PrivateCallURI', 'PrivateCallOnNetwork/PrivateCallURI', 'entry'],
    liftedBy: 'allow-private-call-to-any-user',
    needs: 'allow-private-call',
  },
  {
    id: 'incoming-call',
    label: 'May be called by',
    noun: 'Incoming call list',
    at: ['IncomingPrivateCallList'],
    ids: ['PrivateCallURI'],
    liftedBy: 'allow-to-receive-private-call-from-any-user',
    needs: 'allow-private-call-participation',
  },
  {
    id: 'one-to-one',
    label: 'May send data to',
    noun: 'One-to-one list',
    at: ['One-to-One-Communication'],
    ids: PEERS,
    needs: 'allow-transmit-data',
  },
  {
    id: 'incoming-data',
    label: 'May receive data from',
    noun: 'Incoming one-to-one list',
    at: ['IncomingOne-to-OneCommunicationList'],
    ids: PEERS,
    liftedBy: 'allow-one-to-one-communication-from-any-user',
  },
  { id: 'functional-aliases', label: 'Functional aliases', at: ['FunctionalAliasList'] },
  {
    id: 'remote-group-change',
    label: 'May change the selected group of',
    at: ['RemoteGroupSelectionURIList', 'RemoteGroupChange'],
  },
  { id: 'presence', label: 'May see the presence of', at: ['PresenceStatus'] },
  { id: 'mandatory-video', label: 'Always receives video from', at: ['MandatoryReceiveGroups'] },
  { id: 'push-notices', label: 'Is told of video pushed to', at: ['NotifyList'] },
  {
    id: 'call-transfer',
    label: 'May transfer calls to',
    noun: 'Call transfer list',
    at: ['AllowedMCPTTIdsForCallTransfer', 'AllowedFunctionalAliasesForCallTransfer'],
    liftedBy: 'allow-call-transfer-to-any-user',
    needs: 'allow-call-transfer',
  },
  { id: 'file-cancel', label: 'Files may be cancelled by', at: ['FD-Cancel-List-Entry/MCData-ID'] },
  { id: 'transmission-release', label: 'May end the transmissions of', at: ['TxReleaseList'] },
  { id: 'hang-time', label: 'Conversations stay open in', at: ['MCDataGroupHangTime/MCData-Group-ID'] },
  { id: 'delivered-notices', label: 'Delivery notices also go to', at: ['DeliveredDisposition'] },
  { id: 'read-notices', label: 'Read notices also go to', at: ['ReadDisposition'] },
];

export function explainLists(reader: Reader, valueOf: ValueOf, stated: ValueOf): ExplainedList[] {
  return LISTS.flatMap(({ id, label, noun = label, at, ids, liftedBy = '', needs = '' }) => {
    const lists = reader.all(...at);
    const holders = ids ? lists.flatMap((list) => reader.below(list, ...ids)) : lists;
    const entries = reader.entries(holders).map((entry) => partyOf(reader, entry));
    const details = lists.flatMap((list) => besides(reader, list));
    const ignore = (items: readonly string[], reason: string): void => {
      if (items.length > 0) reader.ignored.push({ label: `${noun} (${reason})`, value: items.join('; ') });
    };

    // A client that reads another edition's list reads the permission for it too.
    if (stated(needs) === false) {
      ignore([...entries.map(partyInFull), ...details], `${needs} is denied`);
      return [];
    }
    const anyone = valueOf(liftedBy) === true;
    if (anyone) ignore(entries.map(partyInFull), 'any user is allowed');
    if (!anyone && entries.length + details.length === 0) return [];
    return { id, label, anyone, entries: anyone ? [] : entries, ...(details.length > 0 && { details }) };
  });
}

const KEY_SERVER = 'PrivateCallKMSURI/PrivateCallKMSURI';

/** What a list of private calls holds besides IDs. */
function besides(reader: Reader, list: XmlElement): string[] {
  const offNetwork = (user: XmlElement, ...servers: XmlElement[]): string =>
    [`off-network ${proSeInWords(reader, user)}`, ...servers.map((one) => keyServerInWords(reader, one))].join(', ');
  return [
    ...reader.below(list, 'PrivateCallProSeUser').map((user) => offNetwork(user)),
    ...reader.below(list, 'PrivateCallOffNetwork').flatMap((callee) => {
      const [user, ...servers] = reader.below(callee, 'PrivateCallProSeUser', KEY_SERVER);
      return user ? offNetwork(user, ...servers) : [];
    }),
    ...reader.parts([list], KEY_SERVER).map((server) => `${keyServerInWords(reader, server)} for those with none`),
  ];
}
