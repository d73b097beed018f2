import { coverageOf, type Coverage } from '../../mc/configuration/masters.js';
import { templateOf, type Template } from '../../mc/configuration/template.js';
import { scanStored } from '../trees.js';

export const masterTasks = {
  masterCoverage: (body: Uint8Array): Coverage => coverageOf(scanStored(body)),
  masterTemplate: (body: Uint8Array): Template => templateOf(scanStored(body)),
};
