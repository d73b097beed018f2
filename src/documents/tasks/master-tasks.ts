import { coverageOf, type Coverage } from '../../mc/configuration/masters.js';
import { templateOf, type Template } from '../../mc/configuration/template.js';
import { asBuffer } from '../../xml/encoding.js';
import { NO_LIMITS, scan } from '../../xml/scanner.js';
import type { XmlElement } from '../../xml/tree.js';

const rootOf = (body: Uint8Array): XmlElement => scan(asBuffer(body).toString(), NO_LIMITS);

export const masterTasks = {
  masterCoverage: (body: Uint8Array): Coverage => coverageOf(rootOf(body)),
  masterTemplate: (body: Uint8Array): Template => templateOf(rootOf(body)),
};
