import fc from 'fast-check';
import { expect, it } from 'vitest';
import xpath from 'xpath';
import { select } from '../../src/xcap/select.js';
import { parseNodeSelector } from '../../src/xcap/selector.js';
import { scan } from '../../src/xml/scanner.js';
import { elementsOf, textOf } from '../../src/xml/tree.js';
import { node } from '../support/client.js';
import { parseXml } from '../support/conflict.js';
import { serveAll, TEST_USAGE } from '../support/server.js';

const xdms = serveAll({ usages: [TEST_USAGE] });
const seeded = (numRuns) => ({ seed: 4825, numRuns });
const QUERY = 'xmlns(d=urn:test)xmlns(q=urn:p)';
const PATH = 'test/global/index';

const filler = fc.constantFrom(
  '',
  ' ',
  '\r\n',
  'é😀',
  '&lt;&#x41;',
  '<!-- <a> -->',
  '<![CDATA[</a>&]]>',
  '<?pi <b> ?>',
  '>',
);
const attributes = fc.constantFrom(
  '',
  '',
  ' k="1"',
  " k = '2'",
  ' k="&#49;"',
  ' p:k="1" k="/>"',
  ' xmlns="urn:p"',
  ' xmlns:p="urn:test" ',
);
const element = (depth) =>
  fc
    .tuple(fc.constantFrom('a', 'a', 'b', 'p:a'), attributes, depth > 0 ? content(depth - 1) : filler)
    .map(([name, attributes, content]) =>
      content ? `<${name}${attributes}>${content}</${name} >` : `<${name}${attributes}/>`,
    );
const content = (depth) =>
  fc.array(fc.tuple(filler, element(depth)), { maxLength: 4 }).map((parts) => parts.flat().join(''));
const document = content(2).map((inner) => `<?xml version="1.0"?>\n<r xmlns="urn:test" xmlns:p="urn:p">${inner}</r>\n`);

const step = fc
  .tuple(
    fc.constantFrom('d:a', 'd:b', 'q:a', '*', '*'),
    fc.constantFrom('', '[1]', '[1]', '[2]', '[3]'),
    fc.constantFrom('', '', '', '[@k="1"]', "[@q:k='1']"),
  )
  .map((parts) => parts.join(''));
const steps = fc.array(step, { minLength: 1, maxLength: 2 }).map((rest) => ['d:r', ...rest]);

/** XPath's answer, under RFC 4825's further rule that every step selects one node. */
function oracle(dom, path) {
  const evaluate = xpath.useNamespaces({ d: 'urn:test', q: 'urn:p' });
  const results = path.map((_, index) => evaluate(`/${path.slice(0, index + 1).join('/')}`, dom));
  return results.every((nodes) => nodes.length === 1) ? results.at(-1)[0] : undefined;
}

it('selects what XPath selects, and reads the values that a DOM reads', () => {
  let selected = 0;
  const terminal = fc.constantFrom([], [], ['@k'], ['@q:k']);
  fc.assert(
    fc.property(document, steps, terminal, (xml, path, last) => {
      const [root, dom] = [scan(xml), parseXml(xml)];
      const expected = oracle(dom, [...path, ...last]);
      const found = select(root, parseNodeSelector([...path, ...last].join('/'), QUERY, 'urn:test'));
      expect(Boolean(found)).toBe(Boolean(expected));
      if (!found) return;
      selected++;
      expect(elementsOf(root).indexOf(found.element)).toBe(
        [...dom.getElementsByTagName('*')].indexOf(expected.ownerElement ?? expected),
      );
      expect(found.attribute?.value ?? textOf(found.element)).toBe(expected.value ?? expected.textContent);
    }),
    seeded(1500),
  );
  expect(selected).toBeGreaterThan(100);
});

it('gives back any document that was put', () =>
  fc.assert(
    fc.asyncProperty(document, async (xml) => {
      await xdms.put(PATH, xml);
      expect((await xdms.get(PATH)).text).toBe(xml);
    }),
    seeded(60),
  ));

it('gives back a node that was put, and changes no byte outside it', async () => {
  const seen = { 200: 0, 201: 0, 409: 0 };
  const elementPut = fc.tuple(steps, element(1));
  const attributePut = fc.tuple(
    steps.map((path) => [...path, '@k']),
    fc.constantFrom('"1"', `'"&amp;'`, '"é"'),
  );
  await fc.assert(
    fc.asyncProperty(document, fc.oneof(elementPut, attributePut), async (xml, [path, body]) => {
      const uri = node(PATH, path.join('/'), QUERY);
      await xdms.put(PATH, xml);
      const old = await xdms.get(uri);
      const { status } = await xdms.put(uri, body);
      const { text } = await xdms.get(PATH);
      expect(Object.keys(seen)).toContain(String(status));
      seen[status]++;
      if (status === 409) return void expect(text).toBe(xml);

      expect([(await xdms.get(uri)).text, status]).toEqual([body, old.status === 200 ? 200 : 201]);
      const { element, attribute } = select(scan(text), parseNodeSelector(path.join('/'), QUERY, 'urn:test'));
      const [start, end] = attribute
        ? [status === 200 ? attribute.valueStart : attribute.start, attribute.end]
        : [element.start, element.end];
      const [before, after] = [text.slice(0, start), text.slice(end)];
      // An empty-element tag has to open up to take a child.
      const closedAgain = `${before.slice(0, -1)}/>${after.replace(/^<\/[^> ]+>/, '')}`;
      expect(status === 200 ? [before + old.text + after] : [before + after, closedAgain]).toContain(xml);
    }),
    seeded(400),
  );
  for (const count of Object.values(seen)) expect(count).toBeGreaterThan(10);
});

it('deletes a node for good, and no other byte', async () => {
  let deleted = 0;
  await fc.assert(
    fc.asyncProperty(document, steps, async (xml, path) => {
      const uri = node(PATH, path.join('/'), QUERY);
      await xdms.put(PATH, xml);
      const { status } = await xdms.delete(uri);
      const { text } = await xdms.get(PATH);
      if (status !== 200) return void expect(text).toBe(xml);
      deleted++;
      const { start, end } = select(scan(xml), parseNodeSelector(path.join('/'), QUERY, 'urn:test')).element;
      expect([text, (await xdms.get(uri)).status]).toEqual([xml.slice(0, start) + xml.slice(end), 404]);
    }),
    seeded(200),
  );
  expect(deleted).toBeGreaterThan(10);
});

it('answers damaged URIs and bodies with a 4xx, and keeps the document', () => {
  const XML = '<r xmlns="urn:test"><a k="1"/></r>';
  const noise = fc.string({
    unit: fc.constantFrom(...'<>/"\'&;=![]@:*%?()^-a \0', '%00', '%ff', '~~', 'xmlns', '<!--'),
    maxLength: 8,
  });
  const damaged = (text) =>
    fc.tuple(fc.nat(text.length), noise).map(([at, insertion]) => text.slice(0, at) + insertion + text.slice(at));
  const request = fc.oneof(
    fc.tuple(damaged('/~~/r/a[@k="1"]/@q:k?xmlns(q=urn:p)'), damaged('"v"')),
    fc.tuple(fc.constant('/~~/r/a'), damaged('<a k="1"><b/></a>')),
    fc.tuple(fc.constant(''), damaged(XML)),
  );
  return fc.assert(
    fc.asyncProperty(request, async ([suffix, body]) => {
      await xdms.put(PATH, XML);
      const { status } = await xdms.put(PATH + suffix.replace(/[ \0]/g, encodeURIComponent), body);
      const { text } = await xdms.get(PATH);
      expect(status).toBeLessThan(500);
      expect(status < 400 ? parseXml(text).documentElement.namespaceURI : text).toBe(status < 400 ? 'urn:test' : XML);
    }),
    seeded(400),
  );
});
