import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { idOfGroup } from '../../src/documents/groups/read.js';
import { cachedRolls } from '../../src/documents/groups/rolls.js';
import { answerTask, createWork } from '../../src/documents/tasks/work.js';
import { composed } from '../../src/documents/view.js';
import { nodeTasks } from '../../src/documents/tasks/node-tasks.js';
import { select } from '../../src/xcap/select.js';
import { parseNodeSelector } from '../../src/xcap/selector.js';
import { scan } from '../../src/xml/scanner.js';
import { markupOf } from '../../src/xml/tree.js';
import { node } from '../support/client.js';
import { changed, profile } from '../support/profiles.js';
import { serve } from '../support/server.js';
import { group } from './groups/sample.js';

const name = fc.constantFrom('a', 'ab', 'b');
const decoy = fc.constantFrom('', '', 'text', '<!--</a>-->', '<![CDATA[</b><b>]]>', '<?p </ab>?>');
const { element } = fc.letrec((tie) => ({
  element: fc
    .tuple(
      name,
      fc.oneof({ maxDepth: 4 }, fc.constant([]), fc.array(tie('element'), { maxLength: 3 })),
      decoy,
      fc.nat(4),
    )
    .map(([tag, children, text, form]) =>
      form === 0 ? `<${tag}/>` : `<${tag} c="/>">${text}${children.join('')}</${tag}${form === 1 ? ' ' : ''}>`,
    ),
}));
const step = fc
  .tuple(fc.oneof(name, fc.constant('*')), fc.constantFrom('', '[1]', '[1]', '[2]'))
  .map((parts) => parts.join(''));

describe('the work on nodes', () => {
  it('selects from a part of the tree what the whole tree gives', () => {
    let found = 0;
    const agrees = (children, steps) => {
      const text = `<r>${children.join('')}</r>`;
      const selector = parseNodeSelector(['r', ...steps].join('/'), '', '');
      const whole = select(scan(text), selector)?.element;
      if (whole) found++;
      expect(nodeTasks.content({ body: Buffer.from(text), selector })?.markup).toBe(whole && markupOf(whole));
    };
    fc.assert(fc.property(fc.array(element, { maxLength: 4 }), fc.array(step, { maxLength: 3 }), agrees), {
      seed: 18,
      numRuns: 3000,
    });
    expect(found).toBeGreaterThan(1000);
  });

  it.for([70_000, 200_000])(
    'gives the same answers and refusals for a profile of %i bytes, on its thread',
    async (size) => {
      const xdms = await serve();
      const { path, xml } = profile('mcptt-rel16');
      await xdms.put(
        path,
        changed(xml, '</Status>', `</Status><anyExt><v xmlns="urn:v">${'é'.repeat(size / 2)}</v></anyExt>`),
      );
      expect(await xdms.put(node(path, '*/ProfileName'), '<ProfileName>Né</ProfileName>')).toHaveStatus(200);
      expect((await xdms.get(node(path, '*/ProfileName'))).text).toBe('<ProfileName>Né</ProfileName>');
      expect(await xdms.delete(node(path, '*/ProfileName'))).toHaveStatus(200);
      expect(await xdms.get(node(path, '*/ProfileName'))).toHaveStatus(404);
      expect(await xdms.put(node(path, '*/Absent/a'), '<a/>')).toConflict('no-parent');
      expect((await xdms.api('explanation', { document: path })).json).toMatchObject({
        edition: 'rel16',
        enabled: true,
      });
    },
  );
});

describe('the work on a large group', () => {
  const { xml, id } = group();
  const padded = (before) => composed(changed(xml, before, `<!--${'x'.repeat(100_000)}-->$&`));
  function counting() {
    const sent = [];
    return { sent, work: createWork((call) => (sent.push(call.task), answerTask(call))) };
  }

  it('is sent to a thread once for each revision, however many ask', async () => {
    const { sent, work } = counting();
    const rolls = cachedRolls(work, []);
    await Promise.all(Array.from({ length: 5 }, () => rolls(padded('<list>'))));
    await rolls(padded('<list>'));
    expect(sent).toEqual(['roll']);
    await rolls(padded('</list>'));
    expect(sent).toEqual(['roll', 'roll']);
  });

  it.each([
    ['<list>', []],
    ['<list-service', ['groupId']],
  ])('finds its ID with the bulk before %s', async (place, tasks) => {
    const { sent, work } = counting();
    expect(await idOfGroup({ work }, padded(place))).toBe(id);
    expect(sent).toEqual(tasks);
  });
});

it('refuses a preview of very many JSON values, and does not count what is in a string', async () => {
  const xdms = await serve();
  const { path: document, xml } = profile('mcptt-rel16');
  expect(await xdms.post('preview', { create: { groups: Array(30_000).fill({}) } })).toMatchObject({
    status: 400,
    text: expect.stringContaining('more than 20000 JSON values'),
  });
  const commented = changed(xml, '</Status>', `$&<!--${'",[{\\'.repeat(30_000)}-->`);
  expect((await xdms.post('preview', { document, xml: commented })).json.xml).toBe(commented);
});
