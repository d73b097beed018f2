// GETs and ordinary PUTs while a profile of 2 MiB with 60,000 errors is being refused.
import { expecting, milliseconds, pathOf, profileOf, seeded } from './support/load.js';
import { startXdms } from './support/processes.js';

const xdms = await seeded(await startXdms(), 100);
const list = `<ImplicitAffiliations>${'<entry index="with-no-uri-entry"/>'.repeat(10_000)}</ImplicitAffiliations>`;
const expensive = profileOf(1).replace('</OnNetwork>', `${list.repeat(6)}$&`);

let report;
const refusing = milliseconds(async () => (report = expecting(await xdms.put(pathOf(xdms, 1), expensive), 409)));
const slowest = async (send) => {
  let longest = 0;
  for (let turn = 0; !report; turn++)
    longest = Math.max(longest, await milliseconds(async () => expecting(await send(turn), 200)));
  return longest.toFixed(0);
};
const [time, get, put] = await Promise.all([
  refusing,
  slowest(() => xdms.get(pathOf(xdms, 2))),
  slowest((turn) => xdms.put(pathOf(xdms, 3), profileOf(3).replace('Day shift', turn))),
]);
console.log(
  `${expensive.length} bytes refused in ${time.toFixed(0)} ms, with a report of ${report.bytes.length} bytes (${/and \d+ more/.exec(report.text)})`,
);
console.log(`meanwhile the slowest GET took ${get} ms, and the slowest PUT ${put} ms`);
await xdms.stop();
