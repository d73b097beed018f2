import { escapeAttribute } from '../xml/escape.js';
import { documentPath, type Address } from './address.js';
import type { ApplicationUsage } from './usage.js';

export const directoryUsage: ApplicationUsage = {
  auid: 'org.openmobilealliance.xcap-directory',
  mediaType: 'application/vnd.oma.xcap-directory+xml',
  namespace: 'urn:oma:xml:xdm:xcap-directory',
  trees: ['users'],
};

export const DIRECTORY_NAME = 'directory.xml';

export interface DirectoryEntry {
  readonly address: Address;
  readonly etag: string;
  readonly modified: number;
  readonly size: number;
}

/** One folder for each of `auids`, with its share of `entries`. */
export function directoryDocument(
  auids: readonly string[],
  entries: readonly DirectoryEntry[],
  xcapRoot: string,
): string {
  const entry = ({ address, etag, modified, size }: DirectoryEntry): string =>
    `    <entry uri="${escapeAttribute(`${xcapRoot}/${documentPath(address)}`)}" etag="${etag}"` +
    ` last-modified="${new Date(modified).toISOString()}" size="${size}"/>\n`;
  const folder = (auid: string): string => {
    const content = entries.filter(({ address }) => address.auid === auid).map(entry);
    return `  <folder auid="${escapeAttribute(auid)}">\n${content.join('')}  </folder>\n`;
  };
  return `<?xml version="1.0" encoding="UTF-8"?>
<xcap-directory xmlns="${directoryUsage.namespace}">
${auids.map(folder).join('')}</xcap-directory>
`;
}
