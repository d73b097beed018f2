import { elementsOf, type XmlElement } from '../../../xml/tree.js';
import { toBoolean } from '../model/profile.js';
import { durationInWords } from './duration.js';
import type { Row } from './explanation.js';
import { valuesIn } from './others.js';
import { proSeIdInWords, serverInWords } from './parties.js';
import type { Reader } from './reader.js';

type InWords = (reader: Reader, element: XmlElement) => string;
type Setting = readonly [path: string, label: string, inWords?: InWords];

const plain: InWords = (reader, element) => reader.take(element) || '(empty)';
const either =
  (yes: string, no: string): InWords =>
  (reader, element) =>
    toBoolean(reader.take(element)) ? yes : no;

export const IDENTITY: readonly Setting[] = [
  ['./Name', 'Title'],
  ['OffNetwork/User-Info-ID', 'Own ProSe ID', (reader, id) => proSeIdInWords(reader.take(id))],
  ['OnNetwork/UserInfoID', 'Own ProSe ID'],
  ['OnNetwork/ProSELayerID', 'ProSe layer ID'],
  ['CatList', 'Video categories', (reader, list) => categoriesIn(reader, list)],
  ['authorized-functional-alias-categories', 'Alias categories'],
];

export const SERVERS: readonly Setting[] = [
  ['MCDataUserID-KMSURI', 'Own key server', serverInWords],
  ['MCDataContentServerURI', 'Content server'],
  ['MessageStoreHostname', 'Message store'],
  ['LocationUserProfileURI', 'Location profile'],
  ['MigratablePartnerMC_SystemInfo', 'May migrate to', partnerInWords],
];

// The text of Rel-19 is not at hand, so these are read from their names.
export const FORWARDING: readonly Setting[] = [
  ['call-forwarding-on', 'Forwarding', either('on', 'off')],
  ['call-forwarding-condition', 'When'],
  ['call-forwarding-no-answer-timeout', 'No answer after', (reader, time) => durationInWords(reader.take(time))],
  ['call-forwarding-target', 'To'],
  ['forward-to-functional-alias', 'The target is', either('a functional alias', 'a user')],
];

export function explainSettings(reader: Reader, settings: readonly Setting[]): Row[] {
  return settings.flatMap(([path, label, inWords = plain]) =>
    reader.all(path).map((element) => ({ label, value: inWords(reader, element) })),
  );
}

function categoriesIn(reader: Reader, list: XmlElement): string {
  const categories = reader.below(list, 'catentry').map((category) => reader.take(category));
  return categories.join(', ') || 'none';
}

// Its initial configuration is a document of another usage, and is given as it is written.
function partnerInWords(reader: Reader, partner: XmlElement): string {
  const id = reader.value('PartnerMC_SystemId', partner) ?? '';
  const configuration = partner.children
    .filter(({ namespace }) => namespace !== partner.namespace)
    .flatMap((child) => elementsOf(child))
    .flatMap((element) => valuesIn(reader, element))
    .map(([name, value]) => `${name} ${value}`);
  return configuration.length > 0 ? `${id} (${configuration.join(', ')})` : id;
}
