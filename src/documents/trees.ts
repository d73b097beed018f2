import { asBuffer } from '../xml/encoding.js';
import { NO_LIMITS, scan } from '../xml/scanner.js';
import type { XmlElement } from '../xml/tree.js';

/** Limits hold for what comes in: a document that was stored under wider ones stays readable. */
export function scanStored(body: Uint8Array): XmlElement {
  return scan(asBuffer(body).toString(), NO_LIMITS);
}
