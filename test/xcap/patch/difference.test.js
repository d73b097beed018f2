import fc from 'fast-check';
import { expect, it } from 'vitest';
import { difference } from '../../../src/xcap/patch/difference.js';
import { markupOfOperation } from '../../../src/xcap/patch/operations.js';
import { scan } from '../../../src/xml/scanner.js';
import { parseXml } from '../../support/conflict.js';
import { applyPatch, canonical } from './apply.js';

const NAMESPACE = 'urn:ietf:params:xml:ns:xcap-diff';
const patchOf = (before, after) =>
  difference(scan(before), scan(after))
    ?.map((operation) => markupOfOperation(operation, NAMESPACE))
    .join('');

// Makes an element dear to replace, so that the operations within it are chosen.
const BALLAST = ` ballast="${'x'.repeat(2000)}"`;
const LEAVES = ['\n  ', '\r\n', ' ', 'one', 'ü &amp; &lt;', '&#13;', '&#32;', '<!-- a -->', '<!--<b>-->', '<?p q?>'];
const leaf = fc.oneof({ weight: 30, arbitrary: fc.constantFrom(...LEAVES) }, fc.constant('<![CDATA[<c>]]>'));
const value = fc.constantFrom('', '1', 'a&#9;b&#10;', '&quot;&lt;', 'x\ny');
const attributes = fc.dictionary(fc.constantFrom('id', 'p:id', 'd:n', 'xml:lang'), value, { maxKeys: 3 });
const declared = fc.constantFrom('', '', '', '', ' xmlns="urn:other"', ' xmlns=""', ' xmlns:p="urn:q"');
const element = (depth) =>
  fc.record({
    name: fc.constantFrom('a', 'a', 'b', 'p:a', 'd:add'),
    declared,
    attributes,
    isHeavy: fc.boolean(),
    children: fc.array(depth > 0 ? fc.oneof(leaf, element(depth - 1)) : leaf, { maxLength: depth > 0 ? 6 : 3 }),
  });
const edit = fc.record({
  where: fc.nat(),
  at: fc.nat(),
  remove: fc.nat(2),
  insert: fc.array(fc.oneof(leaf, element(0)), { maxLength: 2 }),
  change: fc.oneof(fc.constant({}), fc.record({ attributes }), fc.record({ attributes, declared })),
});

const elementsOf = (node) => (typeof node === 'string' ? [] : [node, ...node.children.flatMap(elementsOf)]);

function textOf(node) {
  if (typeof node === 'string') return node;
  const own = Object.entries(node.attributes).map(([name, text]) => ` ${name}="${text}"`);
  const start = `${node.name}${node.declared}${own.join('')}${node.isHeavy ? BALLAST : ''}`;
  return node.children.length > 0 ? `<${start}>${node.children.map(textOf).join('')}</${node.name}>` : `<${start}/>`;
}

it('gives operations with which another implementation gets the new document', () => {
  const seen = new Set();
  const property = fc.property(element(2), fc.array(edit, { minLength: 1, maxLength: 4 }), fc.boolean(), (...given) => {
    const [tree, edits, hasDefault] = structuredClone(given);
    const namespaces = `xmlns:p="urn:p" xmlns:d="urn:d"${hasDefault ? ' xmlns="urn:test"' : ''}`;
    const documentOf = () => `<!-- head --><root ${namespaces}>${textOf(tree)}</root>`;
    const before = documentOf();
    for (const { where, at, remove, insert, change } of edits) {
      const all = elementsOf(tree);
      const target = Object.assign(all[where % all.length], change);
      target.children.splice(at % (target.children.length + 1), remove, ...insert);
    }
    const after = documentOf();
    const report = parseXml(`<document xmlns="${NAMESPACE}">${patchOf(before, after)}</document>`).documentElement;
    for (const operation of report.children) {
      const [last] = /@|\w+\(|\*(?=[^/]*$)/.exec(operation.getAttribute('type') ?? operation.getAttribute('sel'));
      seen.add(`${operation.localName} ${last}${operation.hasAttribute('ws') ? ' ws' : ''}`);
    }
    expect(canonical(applyPatch(parseXml(before), report))).toEqual(canonical(parseXml(after)));
  });
  fc.assert(property, { seed: 5261, numRuns: 400 });
  expect([...seen].sort()).toEqual([
    ...['add *', 'add @', 'remove *', 'remove * ws', 'remove @', 'remove comment(', 'remove instruction('],
    ...['remove text(', 'replace *', 'replace @', 'replace text('],
  ]);
});

it.each([
  ['a word', '<a><b/><c>true</c></a>', '<a><b/><c>false</c></a>', '<replace sel="*/*[2]/text()[1]">false</replace>'],
  ['a line', '<a>\n <b/>\n <c/>\n</a>', '<a>\n <c/>\n</a>', '<remove sel="*/*[1]" ws="before"/>'],
  ['only spelling', '<a x="1" y="2">\r\n<b></b></a>', "<a y='2' x='1'>\n<b/></a>\n", ''],
  ['the prolog', '<!-- old --><a/>', '<!-- new --><a/>', undefined],
])('is small or absent where %s differs', (_, before, after, patch) => {
  expect(patchOf(before, after)).toBe(patch);
});
