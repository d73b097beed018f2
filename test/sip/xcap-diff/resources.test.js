import { describe, expect, it } from 'vitest';
import { node } from '../../support/client.js';
import { preselected, profile } from '../../support/profiles.js';
import { issuer, MC_SERVER, scene } from '../scene.js';
import { signed } from '../subscriber.js';

const AUID = 'org.3gpp.mcptt.user-profile';
const sels = ({ documents }) => documents.map(({ sel }) => sel);

describe('documents and collections', () => {
  it('reports a creation, a change and a removal', async () => {
    const { radio, asOwner, admin, put, rename, user, path, tag } = await scene();
    const second = profile('mcptt-rel16', user, 2);
    const first = await radio.follow({ ...asOwner(path, second.path), Event: 'xcap-diff;diff-processing=unknown' });
    expect(first.documents).toEqual([{ sel: path, 'new-etag': tag }]);
    const created = await put(second.path, second.xml);
    expect((await radio.notification()).documents).toEqual([{ sel: second.path, 'new-etag': created }]);
    const renamed = await rename('night');
    const change = await radio.notification();
    expect(change.documents).toEqual([{ sel: path, 'previous-etag': tag, 'new-etag': renamed }]);
    expect(change.children[0].childNodes).toHaveLength(0);
    await admin.delete(path);
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'previous-etag': renamed }]);
  });

  it("repeats the subscriber's spelling, relative to the root, and reports a document once", async () => {
    const { xdms, radio, asOwner, user, path, collection } = await scene();
    const spelled = (text) => text.replace(user, encodeURIComponent(user).replace('example', 'EXAMPLE'));
    expect(sels(await radio.follow(asOwner(spelled(collection), collection)))).toEqual([spelled(path)]);
    expect(sels(await radio.follow(asOwner(collection, spelled(path), spelled(path))))).toEqual([spelled(path)]);
    const absolute = await radio.follow(asOwner(`${xdms.xcapRoot}/${collection}`));
    expect(sels(absolute)).toEqual([path]);
    expect(absolute.root.getAttribute('xcap-root')).toBe(`${xdms.xcapRoot}/`);
  });

  it('reports no removal of a document that a refresh spells differently', async () => {
    const { xdms, radio, asOwner, user, path, collection, tag } = await scene();
    const [absolute, encoded] = [`${xdms.xcapRoot}/${path}`, path.replace(user, encodeURIComponent(user))];
    const stateOf = async (...uris) => (await radio.follow(asOwner(...uris))).documents;
    await stateOf(collection);
    expect(await stateOf(collection, absolute)).toEqual([{ sel: absolute, 'new-etag': tag }]);
    await stateOf(encoded, `${path}?a=b`);
    expect(await stateOf(`${AUID}/`)).toEqual([{ sel: path, 'new-etag': tag }]);
  });

  it('follows a subdirectory, and escapes names', async () => {
    const { radio, asOwner, put } = await scene();
    const tree = 'org.3gpp.mcptt.service-config/global/';
    const xml = '<service-configuration-info xmlns="urn:3gpp:ns:mcpttServiceConfig:1.0"/>';
    expect(sels(await radio.follow(asOwner(`${tree}fire/`)))).toEqual([]);
    await put(`${tree}firearms/a.xml`, xml);
    await put(`${tree}fire/%22a%26b%3C.xml`, xml);
    expect(sels(await radio.notification())).toEqual([`${tree}fire/%22a%26b%3C.xml`]);
  });

  it("takes a whole usage for a user's own part of it", async () => {
    const { radio, asOwner, put, path } = await scene();
    const other = profile('mcptt-rel16');
    await put(other.path, other.xml);
    for (const uri of [`${AUID}/`, `${AUID}/users/`]) expect(sels(await radio.follow(asOwner(uri)))).toEqual([path]);
  });

  it("reports a profile that is created under another spelling of the user's number", async () => {
    const { radio, put, admin } = await scene();
    expect(sels(await radio.follow(signed(issuer.tokenOf('tel:+15550100'), `${AUID}/`)))).toEqual([]);
    const { path, xml } = profile('mcptt-rel16', 'tel:+1-555-0100');
    const tag = await put(path, xml);
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'new-etag': tag }]);
    await admin.delete(path);
    expect((await radio.notification()).documents).toEqual([{ sel: path, 'previous-etag': tag }]);
  });

  it('follows an alias to the profile that a GET gives', async () => {
    const { radio, asOwner, put, user, collection, tag } = await scene({ compat: ['profile-aliases'] });
    const sel = `${collection}user-profile`;
    expect((await radio.follow(asOwner(sel))).documents).toEqual([{ sel, 'new-etag': tag }]);
    const second = profile('mcptt-rel16', user, 2);
    const chosen = await put(second.path, preselected(second.xml));
    expect((await radio.notification()).documents).toEqual([{ sel, 'previous-etag': tag, 'new-etag': chosen }]);
  });

  it.each([
    ['xcap-caps/global/index', /composes/],
    ['org.example.unknown/users/a/b', /no usage/],
    ['/elsewhere/a', /outside the XCAP root/],
  ])('leaves %s out, and says so', async (uri, why) => {
    const { radio, asOwner, path } = await scene();
    expect(await radio.request(asOwner(uri))).toMatchObject({ status: 403, text: expect.stringMatching(why) });
    expect(await radio.request(asOwner(uri, path))).toMatchObject({ status: 200, text: expect.stringMatching(why) });
    expect(sels(await radio.notification())).toEqual([path]);
  });

  it.each([
    ['/~~/*/namespace::*', /Namespaces/],
    ['/~~/*/p:a', /not bound/],
    ['%zz', /percent-encoded/],
  ])('refuses an entry that ends in %s', async (end, why) => {
    const { radio, asOwner, path } = await scene();
    expect(await radio.request(asOwner(path, path + end))).toMatchObject({
      status: 400,
      text: expect.stringMatching(why),
    });
  });
});

describe('elements and attributes', () => {
  const described = ({ children }) =>
    children.map((child) => [child.localName, child.getAttribute('exists') ?? child.textContent]);

  it('reports them when they come, change and go, and at no other time', async () => {
    const { radio, asOwner, admin, put, user } = await scene();
    const path = `test/users/${user}/index`;
    const [element, attribute] = [node(path, 'a/b[@id="1"]'), node(path, 'a/b/@note')];
    expect(described(await radio.follow(asOwner(element, attribute)))).toEqual([]);
    await put(path, '<a xmlns="urn:test"><b id="1">one</b></a>');
    const created = await radio.notification();
    expect(described(created)).toEqual([['element', 'one']]);
    expect(created.children[0].getAttribute('sel')).toBe(element);
    await put(node(path, 'a/c'), '<c/>');
    await put(attribute, '"x &lt; &amp; ü"');
    expect(described(await radio.notification())).toEqual([
      ['element', 'one'],
      ['attribute', 'x < & ü'],
    ]);
    await admin.delete(path);
    expect(described(await radio.notification())).toEqual([
      ['element', 'false'],
      ['attribute', 'false'],
    ]);
  });

  it('keeps the markup and the namespaces of an element', async () => {
    const { radio, asOwner, put, user } = await scene();
    const path = `test/users/${user}/index`;
    const markup = `<d:b  x:n='1'><plain/><!-- kept --></d:b>`;
    await put(path, `<t:a xmlns:t="urn:test" xmlns:d="urn:d" xmlns:x="urn:x">${markup}</t:a>`);
    const { body, children } = await radio.follow(asOwner(node(path, 'a/p:b', 'xmlns(p=urn:d)')));
    const [b] = children[0].children;
    expect(body).toContain(markup);
    expect([children[0], b, b.attributes[0], b.children[0]].map(({ namespaceURI }) => namespaceURI || '')).toEqual([
      'urn:ietf:params:xml:ns:xcap-diff',
      'urn:d',
      'urn:x',
      '',
    ]);
  });

  it('puts an element of a profile in its default namespace', async () => {
    const { radio, asOwner, path } = await scene();
    const { children } = await radio.follow(asOwner(node(path, '*/Status')));
    expect(children[0].children[0].namespaceURI).toBe('urn:3gpp:mcptt:user-profile:1.0');
  });
});

describe(';auid=', () => {
  const wholeUsage = { uri: `sip:cms@example.org;auid=${AUID}`, 'P-Asserted-Identity': `<${MC_SERVER}>` };
  const auth = { trustedSipPeers: ['127.0.0.1'], trustSipPeersOverUdp: true };

  it('lets an MC server follow a usage, and no other', async () => {
    const { radio, put, path } = await scene({ over: 'TCP', auth });
    expect(sels(await radio.follow(wholeUsage))).toEqual([path]);
    const [video, other] = [profile('mcvideo-rel14'), profile('mcptt-rel16')];
    await put(video.path, video.xml);
    await put(other.path, other.xml);
    expect(sels(await radio.notification())).toEqual([other.path]);
    expect(sels(await radio.follow()).sort()).toEqual([path, other.path].sort());
  });

  it('is refused over UDP, and to a user', async () => {
    const { radio, user } = await scene({ auth });
    expect(await radio.request(wholeUsage)).toMatchObject({ status: 403, text: expect.stringContaining('TCP or TLS') });
    const asUser = await radio.request({ ...wholeUsage, 'P-Asserted-Identity': user });
    expect(asUser).toMatchObject({ status: 403, text: expect.stringContaining('for MC servers') });
  });

  it('is refused where the full state is too large, while changes are spread over several NOTIFYs', async () => {
    const { radio, put } = await scene({ over: 'TCP', auth, sip: { limits: { notifyBytes: 400 } } });
    await radio.request(signed(issuer.tokenOf(MC_SERVER), `${AUID}/`));
    const first = await radio.notification(false);
    const added = Array.from({ length: 5 }, () => profile('mcptt-rel16'));
    for (const { path, xml } of added) await put(path, xml);
    first.answer();
    const batches = [await radio.notification(), await radio.notification(), await radio.notification()].map(sels);
    expect(batches.flat().sort()).toEqual(added.map(({ path }) => path).sort());
    const refused = await radio.inDialog().request(wholeUsage);
    expect(refused).toMatchObject({ status: 413, text: expect.stringContaining('400 bytes (sip.limits.notifyBytes)') });
    expect(await radio.request({ Expires: 0 })).toHaveStatus(200);
  });
});
