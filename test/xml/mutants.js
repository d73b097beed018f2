// Seeded changes of documents: of their structure and values, and of their characters.
import { scan } from '../../src/xml/scanner.js';
import { elementsOf, markupOf } from '../../src/xml/tree.js';

const VALUES = [
  ...[
    '',
    ' ',
    'true',
    'false',
    '1',
    '0',
    ' 1 ',
    'True',
    '-1',
    '+1',
    '-0',
    '007',
    '255',
    '256',
    '65535',
    '65536',
    '1.5',
    '1e3',
  ],
  ...[
    '16777215',
    '16777216',
    '4294967296',
    '9'.repeat(15),
    '9'.repeat(30),
    'AB',
    'ABC',
    'abcdef',
    'AB CD',
    'en',
    'en-GB',
    'en-',
  ],
  ...[
    'PT5S',
    'PT',
    'PT999999H',
    'P1D',
    '2026-02-28T10:00:00Z',
    '2026-02-30T10:00:00Z',
    '2026-01-01T25:00:00Z',
    'a b',
    '1a',
    'a:b',
  ],
  ...[
    'sip:a@b',
    'sip:',
    ':',
    'sip:a@[::1]',
    'sip:%zz',
    'a#b#c',
    'tel:+1;a=b',
    'http://a:99999/b',
    'http://a:b',
    'http://a..b/./',
  ],
  ...[
    '&amp;',
    '&#49;',
    '&#0;',
    '<!--c-->1',
    '1<!--c-->',
    '<![CDATA[1]]>',
    'é',
    '\r\n',
    'a:@@',
    'https://1.2.3.4.5',
    'preserve',
  ],
];
const ATTRIBUTES = [
  ...[
    'index',
    'id',
    'other',
    'xml:lang',
    'xml:space',
    'xml:id',
    'xml:base',
    'xmlns',
    'xmlns:p',
    'xmlns:xml',
    'xmlns:xmlns',
    'p:a',
  ],
  ...['xmlns:v="urn:v" v:a', 'xmlns:v="urn:v" xmlns:w="urn:v" v:a="1" w:a', 'xmlns:v="urn:v" xmlns:v'],
  ...['type', 'nil', 'schemaLocation'].map((name) => `xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:${name}`),
];
const PIECES = [
  ...'<>&"\'/=:;!?-][ \t\r\n\0\x01\x0b\x7f\x85\ufeff\ufffe\uffff\u2028é1.x',
  ...[
    '--',
    '-->',
    '<!--',
    '<!---->',
    '<!--->',
    '<!-- - -->',
    '<!-- -- -->',
    ']]>',
    '<![CDATA[',
    '<![CDATA[ ]]>',
    '<?a?>',
    '<?xml?>',
  ],
  ...[
    '&lt;',
    '&nbsp;',
    '&#x20;',
    'xmlns',
    'xml:',
    '<a/>',
    '<a xmlns=""/>',
    '<v:a xmlns:v="urn:v"/>',
    '<xml:a/>',
    '<anyExt/>',
    '😀',
  ],
];

/** Gives a function that changes one of `texts`, in one to three places. */
export function mutator(texts, seed) {
  const below = (limit) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  const pick = (list) => list[below(list.length)];
  const trees = new Map(texts.map((text) => [text, elementsOf(scan(text))]));
  const donors = [...trees.values()].flat().filter(({ start, end }) => end - start < 1500);

  const changes = [
    (one) => [one.start, one.end, ''],
    (one) => [one.end, one.end, markupOf(one).repeat(1 + below(3) ** 4)],
    (one, all) => [one.end, one.end, markupOf(pick(all.slice(1)) ?? one)],
    (one) => [one.contentStart, one.contentStart, markupOf(pick(donors))],
    (one) => [one.contentEnd, one.contentEnd, `<anyExt>${markupOf(pick(donors))}</anyExt>`],
    (one) => [one.contentEnd, one.contentEnd, `<v:a xmlns:v="urn:v">${markupOf(pick(donors))}</v:a>`],
    (one) => [one.start, one.end, `<${one.name}/>`],
    (one, all) => [
      one.contentStart,
      one.contentEnd,
      ((other) => other.source.text.slice(other.contentStart, other.contentEnd))(pick(all)),
    ],
    (one) => [
      one.contentStart,
      one.contentEnd,
      one.children
        .map(markupOf)
        .sort(() => below(3) - 1)
        .join(''),
    ],
    (one) => [one.contentStart, one.contentEnd, pick(VALUES)],
    (_, all) =>
      ((leaf) => [leaf.contentStart, leaf.contentEnd, pick(VALUES)])(
        pick(all.filter(({ children }) => !children.length)),
      ),
    (one) => [one.attributesEnd, one.attributesEnd, ` ${pick(ATTRIBUTES)}="${pick(VALUES)}"`],
    ({ attributes, start }) =>
      ((one) => (one ? [one.valueStart, one.end, `"${pick(VALUES)}"`] : [start, start, 'x']))(pick(attributes)),
    ({ attributes, start }) => ((one) => (one ? [one.start, one.end, ''] : [start, start, ' ']))(pick(attributes)),
    (one) =>
      ((at) => [at, at + below(2), pick(PIECES)])(
        pick([one.start, one.start + 1, one.attributesEnd, one.contentEnd, one.end - 1]),
      ),
    ({ source: { text } }) =>
      ((at) => [at, at + below(3), pick(PIECES)])(pick([below(text.length), below(60), text.length])),
  ];

  return (text) => {
    for (let count = pick([1, 1, 1, 2, 3]); count > 0; count--) {
      let all = trees.get(text);
      try {
        all ??= elementsOf(scan(text));
      } catch {
        break;
      }
      const [start, end, replacement] = pick(changes)(pick(all), all);
      text = text.slice(0, start) + replacement + text.slice(end);
    }
    return text;
  };
}
