// Vitest takes no flags but its own.
import { parseArgs } from 'node:util';
import { startVitest } from 'vitest/node';

const { kills } = parseArgs({ options: { kills: { type: 'string', default: '20' } } }).values;
if (!/^[1-9]\d*$/.test(kills)) {
  console.error('--kills: give a whole number, such as 100.');
  process.exit(2);
}
process.env.XDMS_TEST_KILLS = kills;
await startVitest('test', [], { project: 'faults', run: true, fileParallelism: false });
