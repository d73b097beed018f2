// Resident memory over 200,000 mixed requests, refused ones included.
import { node } from '../test/support/client.js';
import { expecting, pathOf, profileOf, seeded } from './support/load.js';
import { startXdms } from './support/processes.js';

const [USERS, STAGES, PER_STAGE] = [1000, 10, 20_000];
const xdms = await seeded(await startXdms(), USERS);

const MIX = [
  [200, (path) => xdms.get(path)],
  [200, (path) => xdms.get(path, { 'accept-encoding': 'gzip' })],
  [200, (path) => xdms.get(node(path, '*/OnNetwork/MCPTTGroupInfo'))],
  [200, (path) => xdms.get(path.replace(/[^/]*$/, ''))],
  [404, (path, turn) => xdms.get(node(path, `*/absent${turn}`))],
  [400, (path, turn) => xdms.get(`${path}${turn}%zz`)],
  [200, (path, turn, user) => xdms.put(path, profileOf(user).replace('Day shift', turn))],
  [200, (path, turn) => xdms.put(node(path, '*/ProfileName'), `<ProfileName>${turn}</ProfileName>`)],
  [409, (path, turn) => xdms.put(node(path, '*/Status'), `<Status>not ${turn}</Status>`)],
  [409, (path, turn, user) => xdms.put(path, profileOf(user).replace('Day shift', `&entity${turn};`))],
  [412, (path, turn) => xdms.delete(path, { 'if-match': `"${turn}"` })],
];

const readings = [];
for (let stage = 1, turn = 0; stage <= STAGES; stage++) {
  const client = async () => {
    while (turn++ < stage * PER_STAGE) {
      const [[status, send], user] = [MIX[turn % MIX.length], (turn % USERS) + 1];
      expecting(await send(pathOf(xdms, user), turn, user), status);
    }
  };
  await Promise.all(Array.from({ length: 16 }, client));
  readings.push(xdms.memory());
}
console.log(`MB after each ${PER_STAGE} requests: ${readings.join(', ')}`);
await xdms.stop();
