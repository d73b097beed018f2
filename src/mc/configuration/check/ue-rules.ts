import type { Rule } from '../../lenient/rule.js';
import { numbersIn } from './rule.js';

export const mcpttUeRules: readonly Rule[] = [
  numbersIn(
    'private-call-limit',
    'The limit of simultaneous private calls (N10) is out of range',
    'common/private-call/Max-Simul-Call-N10',
    [1, 4],
  ),
  numbersIn(
    'device-group-priority',
    "A group's priority on the device is out of range",
    'common/MCPTT-Group-Call/Prioritized-MCPTT-Group/MCPTT-Group-Priority/group-priority-hierarchy',
    [0, 7],
  ),
];
