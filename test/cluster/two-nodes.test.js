import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { node } from '../support/client.js';
import { usePostgres } from '../support/postgres.js';
import { changed, FIXTURES, newUser, preselected, profile } from '../support/profiles.js';
import { scratchFile } from '../support/scratch.js';
import { serve } from '../support/server.js';
import { times } from '../support/stores.js';

const postgres = usePostgres();
const statuses = (answers) => answers.map(({ status }) => status).sort();
const md5 = (...parts) => createHash('md5').update(parts.join(':')).digest('hex');

async function twoNodes(settings) {
  const store = await postgres.newStore();
  return Promise.all(times(2, () => serve({ store, ...settings })));
}

describe('two nodes', () => {
  it('plant a seed once when they start together', async () => {
    const [one, other] = await twoNodes({ seed: FIXTURES });
    const { items } = (await one.api('documents', { limit: 1000 })).json;
    expect(new Set(items.map(({ etag }) => etag.split('-')[0]))).toEqual(new Set(['1']));
    expect((await other.raw('GET', '/metrics')).text).toContain(`\nxdms_feed_sequence ${items.length}\n`);
  });

  it('lose no edit of one document', async () => {
    const nodes = await twoNodes();
    const { path, xml } = profile('mcptt-rel19');
    await nodes[0].put(path, xml);
    const add = (n) =>
      nodes[n % 2].put(
        node(path, `*/OnNetwork/MCPTTGroupInfo/entry[@index="g${n}"]`),
        `<entry index="g${n}"><uri-entry>sip:g${n}@example.org</uri-entry></entry>`,
      );
    expect(statuses(await Promise.all(times(30, add)))).toEqual(times(30, () => 201));
    for (const xdms of nodes) expect((await xdms.get(path)).text.match(/index="g\d+"/g)).toHaveLength(30);
  });

  it('let one write win an If-Match, and both serve it', async () => {
    const nodes = await twoNodes();
    const { path, xml } = profile('mcptt-rel19');
    const { etag } = await nodes[0].put(path, xml);
    for (const xdms of nodes) expect((await xdms.get(path)).etag).toBe(etag);
    const rivals = times(10, (n) => changed(xml, '</ProfileName>', ` ${n}</ProfileName>`));
    const answers = await Promise.all(rivals.map((rival, n) => nodes[n % 2].put(path, rival, { 'if-match': etag })));
    expect(statuses(answers)).toEqual([200, ...times(9, () => 412)]);
    const winner = rivals[answers.findIndex(({ status }) => status === 200)];
    for (const xdms of nodes) expect((await xdms.get(path, { 'if-none-match': etag })).text).toBe(winner);
  });

  it('allow a user one pre-selected profile', async () => {
    const [nodes, user] = [await twoNodes(), newUser()];
    const rivals = times(10, (index) => profile('mcvideo-rel14', user, index));
    const answers = await Promise.all(rivals.map(({ path, xml }, n) => nodes[n % 2].put(path, preselected(xml))));
    expect(statuses(answers)).toEqual([201, ...times(9, () => 409)]);
  });

  it("take each other's Digest nonce, once for each count", async () => {
    const hash = md5('carol', 'example.org', 'secret');
    const digest = { realm: 'example.org', usersFile: scratchFile('users', `carol:example.org:${hash}\n`) };
    const [one, other] = await twoNodes({ seed: FIXTURES, auth: { digest } });
    const { path } = profile('mcptt-rel13-draft', 'sip:carol@example.org');
    const [, nonce] = /nonce="([^"]+)"/.exec((await one.get(path)).headers['www-authenticate']);
    const answer = (nc, uri = `/xcap-root/${path}`) => ({
      authorization: `Digest username="carol", realm="example.org", nonce="${nonce}", uri="${uri}", qop=auth, nc=${nc}, cnonce="c", response="${md5(hash, nonce, nc, 'c', 'auth', md5('GET', uri))}"`,
    });
    expect(await other.get(path, answer('00000001'))).toHaveStatus(200);
    for (const xdms of [one, other]) expect(await xdms.get(path, answer('00000001'))).toHaveStatus(401);
    expect(await one.get(path, answer('00000002'))).toHaveStatus(200);
  });

  it("stream each other's changes, and resume each other's streams", async () => {
    const [one, other] = await twoNodes();
    const firstEvent = async ({ body }) => {
      let text = '';
      for await (const chunk of body.pipeThrough(new TextDecoderStream())) {
        const [, data] = /^data: (.*)\n/m.exec((text += chunk)) ?? [];
        if (data) return JSON.parse(data);
      }
    };
    const [first, second] = times(2, () => profile('mcptt-rel19'));
    const stream = await fetch(`${other.url}/api/v1/changes`);
    await one.put(first.path, first.xml);
    expect(await firstEvent(stream)).toMatchObject({ sequence: 1, document: first.path });
    await other.put(second.path, second.xml);
    const resumed = await fetch(`${one.url}/api/v1/changes`, { headers: { 'last-event-id': '1' } });
    expect(await firstEvent(resumed)).toMatchObject({ sequence: 2, document: second.path });
  });
});
