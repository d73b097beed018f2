import { documentPath, normalizeXui, type Address } from '../xcap/address.js';

/** The parts of a document's path, for display. Whether the path is sound is for the server to say. */
export function addressOf(document: string): Address {
  const [auid = '', tree, ...rest] = document.split('/').map(decoded);
  return { auid, xui: tree === 'users' ? normalizeXui(rest.shift() ?? '') : '', name: rest.join('/') };
}

/** As the change feed spells it, however a link does. */
export function canonical(document: string): string {
  return documentPath(addressOf(document));
}

export function isProfile(document: string): boolean {
  return /^org\.3gpp\.mc(?:ptt|video|data)\.user-profile\//.test(document);
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
