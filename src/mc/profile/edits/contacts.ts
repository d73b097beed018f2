import { quote } from '../../../xcap/refusal.js';
import type { XmlElement } from '../../../xml/tree.js';
import { entriesIn, type Entry } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { noPlaceFor } from './cannot.js';
import { entryOf, hasId, removeItems, setDisplayName, type Named } from './entries.js';
import { completed, insertAt } from './insert.js';
import { declaredAt } from './places.js';
import { proSeEntry, type ProSe } from './prose.js';
import { remove, type Splice } from './splices.js';

/** A list, and the path from it to an ID. The first step of that path is the list's item. */
type Place = readonly [list: string, id: string];

interface ContactList {
  /** As in an explanation. */
  readonly id: string;
  readonly label: string;
  readonly places: readonly Place[];
}

export interface Contact extends Named {
  /** MCData's one-to-one list has them beside each ID. */
  readonly proSe?: ProSe | undefined;
}

const CALLEES = 'Common/PrivateCall/PrivateCallList';
const PEER = 'One-to-One-CommunicationListEntry/MCData-ID';
const list = (id: string, label: string, ...places: Place[]): ContactList => ({ id, label, places });

const LISTS: readonly ContactList[] = [
  list(
    'private-call',
    'May call',
    [CALLEES, 'PrivateCallURI'],
    [CALLEES, 'PrivateCallOnNetwork/PrivateCallURI'],
    ['Common/PrivateCall', 'entry'],
  ),
  list('incoming-call', 'May be called by', ['OnNetwork/anyExt/IncomingPrivateCallList', 'PrivateCallURI']),
  list('one-to-one', 'May send data to', ['Common/One-to-One-Communication', PEER]),
  list('incoming-data', 'May receive data from', ['OnNetwork/anyExt/IncomingOne-to-OneCommunicationList', PEER]),
  list('functional-aliases', 'Functional aliases', ['OnNetwork/anyExt/FunctionalAliasList', 'entry']),
  list(
    'remote-group-change',
    'May change the selected group of',
    ['OnNetwork/RemoteGroupChange', 'entry'],
    ['OnNetwork/RemoteGroupSelectionURIList', 'entry'],
    ['OnNetwork/anyExt/RemoteGroupSelectionURIList', 'entry'],
  ),
  list('presence', 'May see the presence of', ['OnNetwork/PresenceStatus', 'entry']),
  list('mandatory-video', 'Always receives video from', ['OnNetwork/MandatoryReceiveGroups', 'entry']),
];

const placeOf = (profile: Profile, { places }: ContactList): Place | undefined =>
  places.find((place) => declaredAt(profile, place.join('/')));

const entriesAt = (profile: Profile, place: Place): Entry[] =>
  entriesIn(profile, profile.below(profile.root, place.join('/')));

/** The lists that the profile's edition has, as they are written, whatever the permissions make of them. */
export function contactLists(profile: Profile): { id: string; label: string; entries: Entry[] }[] {
  return LISTS.flatMap((one) => {
    const place = placeOf(profile, one);
    return place ? { id: one.id, label: one.label, entries: entriesAt(profile, place) } : [];
  });
}

function placeNamed(profile: Profile, id: string): Place {
  const named = LISTS.find((one) => one.id === id);
  const place = named && placeOf(profile, named);
  if (!place) throw noPlaceFor(profile, `the list ${quote(id)}`);
  return place;
}

/** One who is listed already gets the name. */
export function addContact(profile: Profile, id: string, contact: Contact): Splice[] {
  const place = placeNamed(profile, id);
  const { uri, name, proSe } = contact;
  const listed = entriesAt(profile, place).filter((entry) => hasId(entry, uri));
  if (listed.length > 0) return name === undefined ? [] : listed.flatMap((one) => setDisplayName(profile, one, name));

  const [path, inner] = place;
  const [item = '', holder] = inner.split('/');
  if (!holder) return [insertAt(profile, path, entryOf(profile, place.join('/'), contact, { index: '1' }))];
  const at = `${path}/${item}`;
  const has = (child: string): boolean => declaredAt(profile, `${at}/${child}`) !== undefined;
  const content = [
    entryOf(profile, place.join('/'), contact),
    ...(proSe && has('ProSeUserID-entry') ? [proSeEntry(proSe)] : []),
    // The Structure clause asks for it, and an empty one means the UE initial configuration's.
    ...(has('MCData-ID-KMSURI') ? [entryOf(profile, `${at}/MCData-ID-KMSURI`, { uri: '' })] : []),
  ];
  return [insertAt(profile, path, completed(profile, at, content))];
}

export function removeContact(profile: Profile, id: string, uri: string): Splice[] {
  const [path, inner] = placeNamed(profile, id);
  const [item = '', holder] = inner.split('/');
  const names = (element: XmlElement): boolean =>
    entriesIn(profile, holder ? profile.below(element, holder) : [element]).some((entry) => hasId(entry, uri));
  const items = profile.below(profile.root, `${path}/${item}`).filter(names);
  // Every profile that can make private calls has this list, be it empty.
  return id === 'private-call' ? items.map(remove) : removeItems(items);
}
