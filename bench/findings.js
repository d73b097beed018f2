// What findings add to a write: PUTs with all of them on, beside PUTs with all of them turned off.
import { findingIds } from '../dist/profiles/findings/findings.js';
import { compare, seeded } from './support/load.js';
import { startXdms } from './support/processes.js';

const servers = [
  await seeded(await startXdms({ ignoreFindings: [...findingIds()] }), 1000),
  await seeded(await startXdms(), 1000),
];
const [off, on] = await compare(servers, 'put-document');
console.log(
  `with findings: ${on.rate}/s against ${off.rate}/s without; they add ${(100 / on.ratio - 100).toFixed(0)}%`,
);
await Promise.all(servers.map((server) => server.stop()));
