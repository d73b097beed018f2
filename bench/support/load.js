import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { profile } from '../../test/support/profiles.js';
import { scratchFile } from './processes.js';

const SECONDS = Math.min(30, Number(process.env.SECONDS_PER_RUN ?? 3));
const ROUNDS = Math.min(9, Number(process.env.ROUNDS ?? 3));
const SCRIPT = fileURLToPath(new URL('xcap.lua', import.meta.url));
const { xml: SAMPLE } = profile('mcptt-rel16', 'sip:alice@example.org');
const SAMPLE_FILE = scratchFile('profile.xml', SAMPLE);

export const CASES = ['get-document', 'get-304', 'get-element', 'put-document', 'put-element'];
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
export const median = (values) => quantile(values, 0.5);
export const userId = (n) => `sip:user${n}@example.org`;
export const pathOf = ({ auid }, n) => `${auid}/users/${userId(n)}/mcptt-user-profile-1.xml`;
export const profileOf = (n) => SAMPLE.replaceAll('sip:alice@example.org', userId(n));

export function expecting(response, ...statuses) {
  if (statuses.includes(response.status)) return response;
  throw new Error(`expected ${statuses.join(' or ')}, got ${response.status}: ${response.text.slice(0, 300)}`);
}

/** Stores the profiles of users 1 to `users`, one by one, and gives the server with their tags. */
export async function seeded(server, users, headers = {}) {
  const tags = [];
  for (let n = 1; n <= users; n++) {
    const type = { 'content-type': 'application/vnd.3gpp.mcptt-user-profile+xml' };
    tags.push(expecting(await server.put(pathOf(server, n), profileOf(n), { ...type, ...headers }), 200, 201).etag);
  }
  return { ...server, users, tags: tagsFile(tags) };
}

export const tagsFile = (tags) => scratchFile('tags', tags.map((tag) => `${tag.padEnd(48)}\n`).join(''));

/** One run of wrk over 16 connections. Any answer with the wrong status fails it. */
async function run({ url, auid, users, tags, tokens }, name) {
  const args = [
    '-t1',
    '-c16',
    `-d${SECONDS}s`,
    '-s',
    SCRIPT,
    url,
    '--',
    name,
    auid,
    users,
    SAMPLE_FILE,
    tags,
    tokens ?? '',
  ];
  const [rate, wrong, p50, p99] = /RESULT (.*)/
    .exec((await promisify(execFile)('wrk', args)).stdout)[1]
    .split(' ')
    .map(Number);
  if (wrong > 0) throw new Error(`${name}: ${wrong} wrong answers from ${auid}`);
  return { rate, p50: p50 / 1000, p99: p99 / 1000 };
}

/** Runs a case against the servers in turn, round after round; gives each one's medians, and its ratio to the first. */
export async function compare(servers, name) {
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    const results = [];
    for (const server of servers) results.push(await run(server, name));
    rounds.push(results.map((result) => ({ ...result, ratio: result.rate / results[0].rate })));
  }
  const middle = (index, key) => median(rounds.map((results) => results[index][key]));
  return servers.map((_, index) =>
    Object.fromEntries(['rate', 'p50', 'p99', 'ratio'].map((key) => [key, middle(index, key)])),
  );
}

export async function milliseconds(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
