import { expect, it } from 'vitest';
import { filler } from '../../../src/fleet/provisioning/fill.js';
import { readTemplate } from '../../../src/fleet/provisioning/template.js';

const fill = (template, cells) =>
  filler(readTemplate(Buffer.from(template)))({ line: 2, cells: new Map(Object.entries(cells)) });

it.each(['{{a}}', '{{{a}}}', '{{&a}}', '{{ A }}', '{{#a}}{{{.}}}{{/a}}', '{{=[ ]=}}[&a]'])(
  'keeps a cell text in %s',
  (tag) => {
    expect(fill(`<x y='${tag}'/>`, { a: `<b c="d">'&{{a}}$&` })).toBe(
      `<x y='&lt;b c=&quot;d&quot;&gt;&apos;&amp;{{a}}$&amp;'/>`,
    );
  },
);

it('gives the same text after Notepad has saved the template', () => {
  expect(fill('\uFEFF<a>\r\n{{b}}</a>\r\n', { b: 'c' })).toBe('<a>\nc</a>\n');
});

it('takes any name for a column', () => {
  expect(fill('{{constructor}} {{No. of radio}}', { constructor: 'a', noofradio: '007' })).toBe('a 007');
});

it.each([
  ['a|b', '1=a 2=b '],
  [' a ; b ;', '1=a 2=b '],
  ['a\nb', '1=a 2=b '],
  ['Fire, North', '1=Fire, North '],
  ['sip:a;user=phone; sip:b, tel:+1', '1=sip:a;user=phone 2=sip:b 3=tel:+1 '],
  ['', 'none'],
])('repeats for the list %j', (groups, expected) => {
  expect(fill('{{#groups}}{{@index}}={{.}} {{/groups}}{{^groups}}none{{/groups}}', { groups })).toBe(expected);
});

it('runs parallel lists beside a list', () => {
  const template = '{{#ids}}{{.}}:{{.names}} {{/ids}}{{#ids}}{{server}} {{/ids}}';
  expect(fill(template, { ids: 'a|b', names: 'A|B', server: 's' })).toBe('a:A b:B s s ');
  expect(() => fill(template, { ids: 'a|b', names: 'A', server: 's' })).toThrow('"names" has 1 item, and "ids" has 2');
});

it('leaves out an optional element only for an empty cell', () => {
  expect(['', '0', 'a;b'].map((p) => fill('{{#p}}<p>{{p}}</p>{{/p}}', { p }))).toEqual(['', '<p>0</p>', '<p>a;b</p>']);
});

it('reads a switch as yes or no', () => {
  expect(['Yes', 'x', 'FALSE', 'no', ''].map((on) => fill('{{#on}}<a/>{{/on}}', { on }))).toEqual([
    '<a/>',
    '<a/>',
    '',
    '',
    '',
  ]);
  expect(() => fill('{{#on}}<a/>{{/on}}', { on: 'nein' })).toThrow('"on" has "nein"; give yes or no');
});

it("turns a spreadsheet's TRUE into XML's, but only where a boolean belongs", () => {
  expect(fill('<Status>{{a}}</Status><allow-x>{{b}}</allow-x><n>{{a}}</n>', { a: 'TRUE', b: 'no' })).toBe(
    '<Status>true</Status><allow-x>false</allow-x><n>TRUE</n>',
  );
});

it('refuses an empty cell that is only a part of XUI-URI', () => {
  expect(() => fill('<p XUI-URI="sip:{{id}}@example.org"/>', { id: '' })).toThrow('"id" is empty');
});

it.each([
  ['<{{a}}/>', /would become markup/],
  ['<b c="1" {{{a}}}/>', /would become markup/],
  ['<![CDATA[{{a}}]]>', /CDATA/],
  ['{{>other}}', /includes another file/],
  ['{{.}}', /only between/],
  ['{{}}', /names no column/],
  ['<b>{{a}</b><c>{{d}}</c>', /not closed/],
  ['{{#a}}', /Unclosed section "a"/],
  ['{{/a}}', /Unopened section "a"/],
])('names the line of %s', (text, message) => {
  expect(() => readTemplate(Buffer.from(`<r>\n${text}</r>`))).toThrow(
    expect.objectContaining({ line: 2, message: expect.stringMatching(message) }),
  );
});

it('refuses a template without a column', () => {
  expect(() => readTemplate(Buffer.from('<r/>'))).toThrow(/no \{\{column\}\}/);
});
