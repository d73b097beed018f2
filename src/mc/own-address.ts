import { documentPath, type Address } from '../xcap/address.js';
import { Conflict, formProblem } from '../xcap/conflict.js';
import { Refusal } from '../xcap/refusal.js';
import { parseAddress } from '../xcap/uri.js';
import { utf8Text } from '../xml/encoding.js';
import { XmlError } from '../xml/error.js';
import { scan, type TreeLimits } from '../xml/scanner.js';
import { lineOf, type XmlElement } from '../xml/tree.js';
import { configurationAddress, configurationUsageOf } from './configuration/address.js';
import { groupIdOf } from './group/members.js';
import { GROUP_NAMESPACE, GROUPS_AUID } from './group/names.js';
import { profileAddress } from './profile/model/address.js';
import { NAMESPACES } from './services.js';

/**
 * Where a profile, a configuration or a group belongs, by its own account. Throws `Conflict` if it does not say,
 * unless `anyDevice` names the device to take for a configuration that is for several.
 */
export function ownAddress(body: Buffer, limits?: TreeLimits, anyDevice?: string): Address {
  const root = scanned(body, limits);
  if (Object.values(NAMESPACES).includes(root.namespace)) return profileAddress(body, limits);
  try {
    return parseAddress(documentPath(addressOf(root, anyDevice)));
  } catch (error) {
    throw error instanceof Refusal ? refuse(root, `the document's IDs give no address: ${error.message}`) : error;
  }
}

function addressOf(root: XmlElement, anyDevice: string | undefined): Address {
  if (root.namespace === GROUP_NAMESPACE) {
    // A group does not tell its owner, so it owns itself.
    const xui = groupIdOf(root);
    if (xui) return { auid: GROUPS_AUID, xui, name: 'group.xml' };
    throw refuse(root, 'there is no <list-service> with a uri, so the group does not tell its ID');
  }
  const usage = configurationUsageOf(root);
  if (!usage) {
    const kinds = 'a user profile, a configuration or a group';
    throw refuse(root, `this is not in the namespace of ${kinds}, so it does not tell its own address`);
  }
  const address = configurationAddress(root, usage);
  if (address) return address;
  if (anyDevice) return { auid: usage.auid, xui: anyDevice, name: anyDevice };
  const cure = `put it in a folder ${usage.auid}/users/<XUI>/, under its document name`;
  throw refuse(root, `the configuration does not name one device in an Instance-ID-URN, so ${cure}`);
}

function scanned(body: Buffer, limits: TreeLimits | undefined): XmlElement {
  try {
    return scan(utf8Text(body), limits);
  } catch (error) {
    throw error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  }
}

function refuse(root: XmlElement, phrase: string): Conflict {
  return new Conflict([{ condition: 'schema-validation-error', phrase, line: lineOf(root) }]);
}
