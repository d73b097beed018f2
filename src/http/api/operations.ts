import { batch } from './batch.js';
import { changes } from './changes.js';
import { copyOperations } from './copies.js';
import { fleetOperations } from './fleet/operations.js';
import { historyOperations } from './history.js';
import { managementObject } from './management-object.js';
import type { Operation } from './operation.js';
import { preflightOperation } from './preflight.js';
import { preview } from './preview.js';
import { profileOperations } from './profiles.js';
import { search } from './search.js';
import { server } from './server-info.js';
import { subscriptionsOperation } from './subscriptions.js';
import { uploadOperations } from './uploads.js';
import { validationOperations } from './validation.js';

/** The routes that every server has. */
export const OPERATIONS: readonly Operation[] = [
  server,
  search,
  ...validationOperations,
  ...profileOperations,
  managementObject,
  preview,
  preflightOperation,
  ...historyOperations,
  ...fleetOperations,
  batch,
  ...uploadOperations,
  ...copyOperations,
  changes,
  subscriptionsOperation,
];
