import type { Address } from '../../xcap/address.js';
import type { Service } from '../services.js';

/** Where else to look for a service configuration that a client asks for under this address, best first. */
export function otherServiceAddresses(service: Service, { auid, xui, name }: Address): Address[] {
  const names = ['service-config.xml', `${service}-service-config.xml`];
  const folder = name.slice(0, name.lastIndexOf('/') + 1);
  const asked = name.slice(folder.length);
  const isKnown = xui ? !folder && (names.includes(asked) || names.includes(`${asked}.xml`)) : names.includes(asked);
  const others = isKnown ? names.filter((other) => xui || other !== asked) : [];
  return others.map((other) => ({ auid, xui: '', name: folder + other }));
}
