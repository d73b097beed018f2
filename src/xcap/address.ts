/** A user's directory in one usage, or its global directory, where `xui` is empty. */
export interface Collection {
  readonly auid: string;
  readonly xui: string;
}

/** A document. Slashes in `name` separate subdirectories. */
export interface Address extends Collection {
  readonly name: string;
}

export function isAddress(target: Collection): target is Address {
  return 'name' in target;
}

/** Scheme and host compare without case (RFC 3986 §6.2.2.1); the user part and parameters keep theirs. */
export function normalizeXui(xui: string): string {
  if (!/[A-Z]/.test(xui)) return xui;
  const lower = (part: string): string => part.toLowerCase();
  const uri = xui.replace(/^[a-z][a-z\d+.-]*:/i, lower);
  const hostAt = uri.lastIndexOf('@') + 1 || /^sips?:|^[a-z]+:\/\//.exec(uri)?.[0].length;
  return hostAt ? uri.slice(0, hostAt) + uri.slice(hostAt).replace(/^[^;?/]*/, lower) : uri;
}

/** Leaves `:`, `@` and `+` as they are, because some clients append a path to their root without decoding it. */
export function encodeSegment(segment: string): string {
  if (/[^\w:@+.~-]/.test(segment)) {
    return encodeURIComponent(segment).replace(/%(3A|40|2B)/g, decodeURIComponent);
  }
  return segment;
}

/** Relative to the XCAP root, percent-encoded, with its trailing slash. */
export function collectionPath({ auid, xui }: Collection): string {
  return xui ? `${auid}/users/${encodeSegment(xui)}/` : `${auid}/global/`;
}

/** Relative to the XCAP root and percent-encoded: the one spelling of a document's address. */
export function documentPath(address: Address): string {
  const { name } = address;
  return (
    collectionPath(address) + (name.includes('/') ? name.split('/').map(encodeSegment).join('/') : encodeSegment(name))
  );
}
