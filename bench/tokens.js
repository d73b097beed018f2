// GETs with each user's own token, beside open mode.
import { asAdministrator, auth, tokenOf } from './support/issuer.js';
import { compare, seeded } from './support/load.js';
import { scratchFile, startXdms } from './support/processes.js';

const USERS = 1000;
const tokens = await Promise.all(Array.from({ length: USERS }, (_, index) => tokenOf(index + 1)));

const open = await seeded(await startXdms(), USERS);
const guarded = await seeded(await startXdms({ auth }), USERS, asAdministrator);
guarded.tokens = scratchFile('tokens', tokens.map((token) => `Bearer ${token}`).join('\n'));
const [without, { rate, ratio }] = await compare([open, guarded], 'get-document');
console.log(`with tokens: ${rate}/s against ${without.rate}/s open, ${(100 * ratio).toFixed(0)}%`);
await Promise.all([open.stop(), guarded.stop()]);
