// The folder layout of `export`, `import` and `--seed`: AUID/users/XUI/NAME and AUID/global/NAME.
import { GROUPS_AUID } from '../mc/group/names.js';
import { encodeSegment, type Address } from '../xcap/address.js';
import { parseAddress, percentDecode } from '../xcap/uri.js';

const LONGEST_PART = 200;
/** Ends a folder's name where a segment goes on in the next name, because file systems stop at 255 bytes. */
const CONTINUED = '=';
const DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/;

const percentEncoded = (text: string): string => Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');

/** A document's file, as names from the top folder down: legal on Windows, and distinct on a case-blind disk. */
export function fileNames({ auid, xui, name }: Address): string[] {
  return [auid, ...(xui ? ['users', xui] : ['global']), ...name.split('/')].flatMap((segment) => {
    const encoded = segment.replace(/[^a-z\d@+._-]+|\.$/g, percentEncoded);
    const parts = encoded.match(new RegExp(`.{1,${LONGEST_PART}}(?<!%.?)`, 'g')) ?? [];
    return parts
      .map((part, index) => (index < parts.length - 1 ? part + CONTINUED : part))
      .map((part) => (DEVICE.test(part) || isLitter(part) ? percentEncoded(part.charAt(0)) + part.slice(1) : part));
  });
}

/** The reverse, if `names` have the layout. Names made by hand, such as `sip:Eve@example.org`, count too. */
export function addressOfFile(names: readonly string[]): Address | undefined {
  const segments = names.join('/').replaceAll(`${CONTINUED}/`, '').split('/');
  const tree = segments[1];
  if (!(tree === 'users' && segments.length > 3) && !(tree === 'global' && segments.length > 2)) return undefined;
  return parseAddress(segments.map(percentDecode).map(encodeSegment).join('/'));
}

/** The address of a file in an export of which only a part, or a folder above it, was named. */
export function addressInPath(names: readonly string[]): Address | undefined {
  // Only an MC usage is taken for the top of the layout: /home/users/… must not be.
  const top = names.findLastIndex(
    (name, at) =>
      (name.startsWith('org.3gpp.') || name === GROUPS_AUID) && /^(?:users|global)$/.test(names[at + 1] ?? ''),
  );
  return top < 0 ? undefined : addressOfFile(names.slice(top));
}

/** What desktops and editors leave in folders. */
export function isLitter(name: string): boolean {
  return /^(?:\.|thumbs\.db$|desktop\.ini$|__MACOSX$)|~$/i.test(name);
}
