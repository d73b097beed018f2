import { expect, it } from 'vitest';
import { explain } from '../../../../src/index.js';
import { changed, profile } from '../../../support/profiles.js';

it('lists 10,000 other values, and says that there are more', () => {
  const filler = `<anyExt><v xmlns="urn:v">${`<b>${'<a/>'.repeat(6000)}</b>`.repeat(2)}</v></anyExt>`;
  const { sections } = explain(changed(profile('mcptt-rel16').xml, '</Status>', `</Status>${filler}`));
  const { rows } = sections.find(({ id }) => id === 'others');
  expect(rows).toHaveLength(10_001);
  expect(rows.at(-1)).toEqual({ label: 'Not listed', value: expect.stringMatching(/last 2\d{3} elements/) });
});
