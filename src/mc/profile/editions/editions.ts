import type { Service } from '../../services.js';
import type { Edition } from './edition.js';
import { mcdataRel17 } from './mcdata-rel17.js';
import { mcdataRel19 } from './mcdata-rel19.js';
import { mcpttRel13Draft } from './mcptt-rel13-draft.js';
import { mcpttRel13 } from './mcptt-rel13.js';
import { mcpttRel16 } from './mcptt-rel16.js';
import { mcpttRel19 } from './mcptt-rel19.js';
import { mcvideoRel14 } from './mcvideo-rel14.js';
import { mcvideoRel19 } from './mcvideo-rel19.js';

export type { Edition };

/** Of two editions that a document fits equally well, the earlier in this list counts. */
export const EDITIONS: readonly Edition[] = [
  mcpttRel13Draft,
  mcpttRel16,
  mcpttRel19,
  mcpttRel13,
  mcvideoRel14,
  mcvideoRel19,
  // Rel-17 takes Rel-19's form as well as its own, so it comes second.
  mcdataRel19,
  mcdataRel17,
];

export function editionsOf(service: Service): Edition[] {
  return EDITIONS.filter((candidate) => candidate.service === service);
}
