import type { Operation } from '../operation.js';
import { changesetOperations } from './changesets.js';
import { deliveryOperations } from './delivery.js';
import { findingOperations } from './findings.js';
import { groupOperations } from './groups.js';
import { overview } from './overview.js';
import { profileOperations } from './profiles.js';
import { writeOperations } from './writes.js';

export const fleetOperations: readonly Operation[] = [
  overview,
  ...profileOperations,
  ...findingOperations,
  ...groupOperations,
  ...writeOperations,
  ...changesetOperations,
  ...deliveryOperations,
];
