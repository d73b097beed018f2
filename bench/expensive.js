// GETs and ordinary PUTs beside the costliest work that the limits allow on one profile.
import { node } from '../test/support/client.js';
import { expecting, milliseconds, pathOf, profileOf, seeded } from './support/load.js';
import { startXdms } from './support/processes.js';

const xdms = await seeded(await startXdms(), 100);
const path = pathOf(xdms, 1);

async function beside(label, work) {
  let isDone = false;
  const slowest = async (send) => {
    let longest = 0;
    for (let turn = 0; !isDone; turn++)
      longest = Math.max(longest, await milliseconds(async () => expecting(await send(turn), 200)));
    return longest.toFixed(0);
  };
  const [time, get, put] = await Promise.all([
    milliseconds(work).finally(() => (isDone = true)),
    slowest(() => xdms.get(pathOf(xdms, 2))),
    slowest((turn) => xdms.put(pathOf(xdms, 3), profileOf(3).replace('Day shift', turn))),
  ]);
  console.log(
    `${label}: ${time.toFixed(0)} ms; slowest GET ${get} ms, slowest PUT ${put} ms; peak ${xdms.peakMemory()} MB`,
  );
}

const list = `<ImplicitAffiliations>${'<entry index="with-no-uri-entry"/>'.repeat(10_000)}</ImplicitAffiliations>`;
const broken = profileOf(1).replace('</OnNetwork>', `${list.repeat(6)}$&`);
await beside('refusing 60,000 errors', async () => expecting(await xdms.put(path, broken), 409));

for (const [whose, declaration] of [
  ["a vendor's", ' xmlns="urn:v"'],
  ['unknown', ''],
]) {
  const filler = `<anyExt><v${declaration}>${`<b>${'<a/>'.repeat(9000)}</b>`.repeat(55)}</v></anyExt>`;
  const xml = profileOf(1).replace('</Status>', `$&${filler}`);
  await beside(`storing, editing, explaining and previewing 500,000 elements, ${whose}`, async () => {
    expecting(await xdms.put(path, xml), 200);
    expecting(await xdms.put(node(path, '*/Name'), '<Name>New</Name>'), 200);
    expecting(await xdms.get(node(path, '*/Status')), 200);
    expecting(await xdms.api('explanation', { document: path }), 200);
    expecting(await xdms.post('preview', { document: path, xml, edit: { kind: 'status', enabled: false } }), 200);
  });
}
await xdms.stop();
