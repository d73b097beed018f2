import type { Address } from '../../xcap/address.js';
import { attributeOf, childrenNamed, collapse, tokenOf, type XmlElement } from '../../xml/tree.js';
import type { Usage } from '../usage.js';
import { CONFIGURATION_USAGES } from './usages.js';

type Declaration = Omit<Usage, 'check'>;

/** The usage of a configuration, by its namespace, or by its root's name where the namespace is not known. */
export function configurationUsageOf({ namespace, local }: XmlElement): Declaration | undefined {
  return CONFIGURATION_USAGES.find((usage) =>
    usage.namespace ? usage.namespace === namespace : local === `${usage.service ?? ''}-UE-configuration`,
  );
}

/** Where a configuration belongs by its own account; nowhere, if it is for a device and does not name just one. */
export function configurationAddress(root: XmlElement, { auid, policy, service }: Declaration): Address | undefined {
  if (policy === 'service-config') return { auid, xui: '', name: 'service-config.xml' };
  const attribute = (name: string): string => collapse(attributeOf(root, name)?.value ?? '');
  const [only, second] = childrenNamed(root, `${service ?? ''}-UE-id`).flatMap(({ children }) => children);
  const named = only?.local === 'Instance-ID-URN' && !second ? tokenOf(only) : '';
  const device = attribute('Instance-ID-URN') || named;
  if (!device) return undefined;
  return { auid, xui: attribute('XUI-URI') || (policy === 'ue-init-config' ? `sip:${device}` : device), name: device };
}
