import { Fault } from '../sheets/fault.js';

interface Described {
  readonly condition: string;
  readonly message: string;
  readonly line?: number | undefined;
}

/** Cells are escaped, so a profile that is not well-formed points to the template. */
export function faultInProfile(row: number, { condition, message, line = 1 }: Described): Fault {
  const cure = condition === 'not-well-formed' ? ` (at line ${line} of this row's profile; check the template)` : '';
  return new Fault(row, message + cure);
}
