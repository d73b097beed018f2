import { setTimeout as sleep } from 'node:timers/promises';
import { vi } from 'vitest';
import { validate } from '../../src/index.js';
import { hashIn, hashOf } from '../../src/store/etag.js';
import { node } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { times } from '../support/stores.js';

const [WRITERS, READERS] = [8, 4];
const REFUSALS = [409, 412];

const entry = (id, content = `<uri-entry>sip:${id}@example.org</uri-entry>`) =>
  `<entry index="${id}">${content}</entry>`;

function outcomeOf(answer) {
  // A balancer answers 502 for a node that died with the request.
  if (!answer || answer.status === 502) return 'unknown';
  if (answer.status < 300) return 'acknowledged';
  if (REFUSALS.includes(answer.status)) return 'refused';
  if (answer.status === 503) return answer.text.includes('outcome is unknown') ? 'unknown' : 'refused';
  throw new Error(`a write was answered with ${answer.status}: ${answer.text}`);
}

/** Writers and readers that use whichever of `nodes` are there, and record what they are told, as `check` takes it. */
export function startWorkload(nodes) {
  const history = { writes: [], reads: [] };
  const verdicts = new Map();
  let recent = [];
  let [turns, writes, reads, acknowledged] = [0, 0, 0, 0];
  let running = true;
  let failure;

  // Of every 20 writes, one is a batch of two new profiles, two must be refused, and the rest add a group.
  const write = async (xdms) => {
    const number = writes++;
    const id = `w${number}`;
    const isBatch = recent.length === 0 || number % 20 === 0;
    const created = isBatch ? times(2, () => profile('mcptt-rel19')) : [];
    const paths = isBatch ? created.map(({ path }) => path) : [recent[number % recent.length]];
    const withEntry = (xml) => changed(xml, '</MCPTTGroupInfo>', `${entry(id)}</MCPTTGroupInfo>`);
    const sent = isBatch
      ? xdms.batch(created.map(({ path, xml }) => ({ document: path, xml: withEntry(xml) })))
      : xdms.put(
          node(paths[0], `*/OnNetwork/MCPTTGroupInfo/entry[@index="${id}"]`),
          number % 20 === 7 ? entry(id, 'not allowed here') : entry(id),
          number % 20 === 14 ? { 'if-match': '"0-stale"' } : {},
        );
    const outcome = outcomeOf(await sent.catch(() => undefined));
    history.writes.push({ id, paths, end: performance.now(), outcome });
    if (outcome !== 'acknowledged') return false;
    if (isBatch) recent = [...paths, ...recent].slice(0, 4);
    acknowledged++;
    return true;
  };

  const read = async (xdms, path, final = false) => {
    const start = performance.now();
    const answer = await xdms.get(path).catch(() => undefined);
    const end = performance.now();
    if (!answer || answer.status === 502 || answer.status === 503) return false;
    const etag = answer.etag?.slice(1, -1) ?? '0-';
    const hash = hashOf(answer.bytes);
    if (answer.status === 200 && !verdicts.has(hash)) verdicts.set(hash, validate(answer.bytes).valid);
    const valid = answer.status === 404 || (hashIn(etag) === hash && verdicts.get(hash));
    const ids = [...answer.text.matchAll(/index="(w\d+)"/g)].map(([, id]) => id);
    history.reads.push({ path, start, end, revision: parseInt(etag), ids, valid, final });
    return true;
  };

  const repeat = async (step) => {
    while (running) {
      const xdms = nodes[turns++ % nodes.length];
      await sleep(xdms && (await step(xdms)) ? 2 : 20);
    }
  };
  const clients = Promise.all([
    ...times(WRITERS, () => repeat(write)),
    ...times(READERS, () => repeat((xdms) => recent.length > 0 && read(xdms, recent[reads++ % recent.length]))),
  ]).catch((error) => (failure = error));

  return {
    /** Waits until so many more writes are acknowledged, so that each fault meets a busy server. */
    async progress(count) {
      const goal = acknowledged + count;
      await vi.waitUntil(() => failure ?? acknowledged >= goal, { timeout: 60_000, interval: 5 });
      if (failure) throw failure;
    },
    async stop() {
      running = false;
      await clients;
      if (failure) throw failure;
    },
    /** Reads every document that any write named, and gives the whole record. */
    async readAll(xdms) {
      for (const path of new Set(history.writes.flatMap(({ paths }) => paths))) await read(xdms, path, true);
      return history;
    },
  };
}
