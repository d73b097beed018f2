import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parseXml } from '../../support/conflict.js';
import { changed } from '../../support/profiles.js';
import { applyPatch, canonical } from '../../xcap/patch/apply.js';
import { scene } from '../scene.js';

const asking = (mode) => ({ Event: `xcap-diff; diff-processing=${mode}` });
const operationsOf = ({ children }) => children.map((report) => [...report.children].map(({ localName }) => localName));

const EDITS = [
  (xml, n) => xml.replace(/(<ProfileName[^>]*>)[^<]*/, `$1Schicht &lt;${n}&gt; ü`),
  (xml) => xml.replace(/<Status>(\w+)/, (_, status) => `<Status>${status !== 'true'}`),
  (xml, n) =>
    xml.replace(/\s*<\/MCPTTGroupInfo>/, `\n\t<entry index="g${n}"><uri-entry>sip:g${n}@a</uri-entry></entry>$&`),
  (xml) => xml.replace(/\n\t<entry index="g\d+">.*?<\/entry>/, ''),
  (xml, n) => xml.replace('<Status>', `<!-- ${n} -->$&`),
  (xml) => xml.replace(/<!-- \d+ -->/, ''),
  (xml, n) => xml.replace(/<ProfileName[^>]*>/, `<ProfileName xml:lang="x-${n}">`),
  (xml) => xml.replace(/<ProfileName[^>]*>/, '<ProfileName >'),
];

describe.each(['xcap-patching', 'aggregate'])('with %s', (mode) => {
  it('the patches turn the copy that a subscriber fetched into the stored document', async () => {
    const { radio, asOwner, admin, put, path, collection, xml, tag } = await scene({ over: 'TCP' });
    await radio.request({ ...asOwner(collection), ...asking(mode) });
    const copy = parseXml(xml);
    let [text, told, count] = [xml, tag, 0];
    // While one NOTIFY is unanswered, the edits of a round pile up for the next.
    let open = await radio.notification(false);
    const rounds = fc.array(fc.nat(EDITS.length - 1), { minLength: 1, maxLength: 3 });
    for (const round of fc.sample(rounds, { seed: 5875, numRuns: 20 })) {
      const tags = new Set([told]);
      for (const edit of round) tags.add(await put(path, (text = EDITS[edit](text, ++count))));
      if (tags.size === 1) continue;
      open.answer();
      open = await radio.notification(false);
      const chain = mode === 'aggregate' ? [told, [...tags].at(-1)] : [...tags];
      const steps = chain.slice(1).map((etag, at) => ({ sel: path, 'previous-etag': chain[at], 'new-etag': etag }));
      expect(open.documents).toEqual(steps);
      expect(operationsOf(open)).not.toContainEqual([]);
      for (const report of open.children) applyPatch(copy, report);
      expect(canonical(copy)).toEqual(canonical(parseXml((await admin.get(path)).text)));
      told = chain.at(-1);
    }
    open.answer();
    expect(parseInt(told)).toBeGreaterThan(20);
  });
});

it('sends a one-word edit in one unfragmented datagram', async () => {
  const { radio, asOwner, put, path } = await scene();
  await radio.follow({ ...asOwner(path), ...asking('xcap-patching') });
  await put(`${path}/~~/*/Status`, '<Status>false</Status>');
  const notify = await radio.notification();
  expect([notify.over, notify.root.textContent.trim(), operationsOf(notify)]).toEqual(['UDP', 'false', [['replace']]]);
  expect(notify.size).toBeLessThan(1300);
});

it('falls back to tags where no patch is small enough or possible, and then patches again', async () => {
  const { radio, asOwner, put, user } = await scene({ over: 'TCP', sip: { limits: { notifyBytes: 1000 } } });
  const path = `test/users/${user}/index`;
  const short = '<a xmlns="urn:test"><b>1</b></a>';
  const long = changed(short, '</a>', `<c>${'x'.repeat(3000)}</c></a>`);
  const large = changed(long, '<b>1', `<b>${'y'.repeat(1000)}`);
  let previous = await put(path, short);
  await radio.follow({ ...asOwner(path), ...asking('xcap-patching') });
  for (const [xml, operations] of [
    [changed(short, '1', '2'), []],
    [long, []],
    [large, []],
    [long, ['replace']],
    [`<!-- prolog -->${long}`, []],
    [`<!-- prolog -->${changed(long, '<b>', '<b >')}`, ['body-not-changed']],
  ]) {
    const tag = await put(path, xml);
    const notify = await radio.notification();
    expect(notify.documents).toEqual([{ sel: path, 'previous-etag': previous, 'new-etag': (previous = tag) }]);
    expect(operationsOf(notify)).toEqual([operations]);
  }
});

it('sums up with tags alone for xcap-patching when a revision is no longer kept; a refresh changes the mode', async () => {
  const { radio, asOwner, rename, path, tag } = await scene({ limits: { revisions: 2 } });
  await radio.request({ ...asOwner(path), ...asking('xcap-patching') });
  const first = await radio.notification(false);
  const tags = [await rename('1'), await rename('2'), await rename('3')];
  first.answer();
  const summary = await radio.notification();
  expect([summary.documents, operationsOf(summary)]).toEqual([
    [{ sel: path, 'previous-etag': tag, 'new-etag': tags[2] }],
    [[]],
  ]);
  await radio.follow();
  await rename('4');
  expect(operationsOf(await radio.notification())).toEqual([[]]);
});

it('patches a large document, and sends an element of it', async () => {
  const { radio, asOwner, put, user } = await scene({ over: 'TCP' });
  const path = `test/users/${user}/large`;
  await put(
    path,
    `<a xmlns="urn:test" xmlns:p="urn:p"><b p:n="1">old</b>${'<c/>'.repeat(5000)}<d>${'x'.repeat(80_000)}</d></a>`,
  );
  await radio.follow({ ...asOwner(path, `${path}/~~/a/b`), ...asking('aggregate') });
  await put(`${path}/~~/a/b`, '<b p:n="1">new</b>');
  const notify = await radio.notification();
  expect([operationsOf(notify), notify.children.map(({ textContent }) => textContent)]).toEqual([
    [['replace'], ['b']],
    ['new', 'new'],
  ]);
  expect(notify.children[1].children[0].getAttributeNS('urn:p', 'n')).toBe('1');
});
