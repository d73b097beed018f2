import { encodeSegment, type Address } from '../../../xcap/address.js';
import { Conflict, formProblem } from '../../../xcap/conflict.js';
import { Refusal } from '../../../xcap/refusal.js';
import { parseAddress } from '../../../xcap/uri.js';
import { utf8Text } from '../../../xml/encoding.js';
import { XmlError } from '../../../xml/error.js';
import { scan, type TreeLimits } from '../../../xml/scanner.js';
import { childrenNamed, lineOf, tokenOf, type XmlElement } from '../../../xml/tree.js';
import { SERVICES, conventionalName, NAMESPACES, profileAuid } from '../../services.js';
import { attributeToken, toInteger } from './profile.js';

/** Where a profile belongs, by its own account. Throws `Conflict` if it does not say. */
export function profileAddress(body: Buffer, limits?: TreeLimits): Address {
  try {
    return addressOf(scan(utf8Text(body), limits));
  } catch (error) {
    throw error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  }
}

function addressOf(root: XmlElement): Address {
  const refuse = (phrase: string): Conflict =>
    new Conflict([{ condition: 'schema-validation-error', phrase, line: lineOf(root) }]);
  const service = SERVICES.find((candidate) => NAMESPACES[candidate] === root.namespace);
  if (!service) throw refuse('this is not in the namespace of a user profile, so it does not tell its own address');
  const xui = attributeToken(root, 'XUI-URI');
  if (!xui) throw refuse('XUI-URI is empty or missing, so the profile does not tell whose it is');

  // A profile without an index is named by its <ProfileName>.
  const index = toInteger(attributeToken(root, 'user-profile-index'));
  const [profileName] = childrenNamed(root, 'ProfileName').map(tokenOf);
  const name = index === undefined ? profileName || `${service}-user-profile.xml` : conventionalName(service, index);
  try {
    return parseAddress(`${profileAuid(service)}/users/${encodeSegment(xui)}/${encodeSegment(name)}`);
  } catch (error) {
    throw error instanceof Refusal ? refuse(`XUI-URI and the profile's name give no address: ${error.message}`) : error;
  }
}
