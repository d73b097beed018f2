// What findings add to a write: their processor time, beside that of a whole PUT in the server.
import { findingsOf } from '../dist/mc/profile/check/findings/findings.js';
import { readProfile } from '../dist/mc/profile/check/read-profile.js';
import { summarize } from '../dist/mc/profile/model/summary.js';
import { compare, median, profileOf, seeded } from './support/load.js';
import { startXdms } from './support/processes.js';

// Each profile is read afresh, as in the server, so that nothing is left from the time before.
function microseconds(work) {
  let total = 0;
  for (let n = 1; n <= 1000; n++) {
    const profile = readProfile(profileOf(n));
    summarize(profile);
    const start = performance.now();
    work(profile);
    total += performance.now() - start;
  }
  return total;
}

const findings = median(
  Array.from({ length: 9 }, () => microseconds((profile) => findingsOf(profile, 'mcptt-user-profile-1.xml', []))),
);
const xdms = await seeded(await startXdms(), 1000);
const [{ rate }] = await compare([xdms], 'put-document');
// Saturated, the server finishes a write every 1/rate seconds. Its processor time per write, over all threads, is more.
const write = 1e6 / rate;
console.log(
  `findings take ${findings.toFixed(0)} µs of the ${write.toFixed(0)} µs per write; they add ${((100 * findings) / (write - findings)).toFixed(1)}%`,
);
await xdms.stop();
