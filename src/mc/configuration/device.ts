import { normalizeXui, type Address, type Collection } from '../../xcap/address.js';
import type { Usage } from '../usage.js';

// What conformance tests call a UE configuration, whatever the device.
const GENERIC_NAME = /^mc(?:ptt|video|data)-ue-configuration\.xml$/i;

/** The device that a directory is named for: `<device>` or `sip:<device>`. A user's XUI has a host, or is a number. */
export function deviceOfDirectory({ xui }: Collection): string | undefined {
  return /@|^tel:/.test(xui) ? undefined : xui.replace(/^sip:/, '') || undefined;
}

/** Whose configuration is asked for at this address: a device's, that of one which is not named, or none. */
export function deviceAt({ policy }: Usage, address: Address): { readonly id: string | undefined } | undefined {
  const { xui, name } = address;
  if (ownAddresses(address, name).some((own) => own.xui === xui)) return { id: name };
  if (policy !== 'ue-config') return undefined;
  if (GENERIC_NAME.test(name)) return { id: deviceOfDirectory(address) };
  // In a user's directory a name is a device's ID, but a file's name is more likely a slip.
  return deviceOfDirectory(address) === undefined && !/\.xml$|\//i.test(name) ? { id: name } : undefined;
}

/** Where a device's own document may be stored. */
export function ownAddresses({ auid }: Collection, device: string): Address[] {
  return [`sip:${device}`, device].map((xui) => ({ auid, xui: normalizeXui(xui), name: device }));
}
