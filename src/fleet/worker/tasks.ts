import { difference } from './difference.js';
import { disagreement } from './disagreement.js';
import { editProfiles } from './edit-profiles.js';

const tasks = { edit: editProfiles, difference, disagreement };

export type Tasks = typeof tasks;

export interface FleetCall {
  readonly fleetTask: keyof Tasks;
  readonly input: unknown;
}

export const answerFleetCall = ({ fleetTask, input }: FleetCall): unknown => tasks[fleetTask](input as never);
