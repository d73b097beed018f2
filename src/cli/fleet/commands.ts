import type { Command } from 'commander';
import { addChange } from './change.js';
import { addChangesets } from './changesets.js';
import { addDelivery } from './delivery.js';
import { addFindings } from './findings.js';
import { addRoster } from './roster.js';
import { addUndo } from './undo.js';

export function addFleetCommands(program: Command): void {
  for (const add of [addChange, addChangesets, addUndo, addDelivery, addFindings, addRoster]) add(program);
}
