import { expect, it } from 'vitest';
import { checkSubscribers } from './subscribers-checker.js';

const notify = (sequence, previous, etag, more) => ({
  sequence,
  state: 'active',
  documents: [{ sel: 'c/a', previous, etag }],
  ...more,
});
const FIRST = notify(1, undefined, '1');

it.each([
  ['a whole chain', [FIRST, notify(2, '1', '2')], '2', []],
  ['the full state in place of a link', [FIRST, notify(1001, undefined, '3')], '3', []],
  ['an ending that was told', [FIRST, { sequence: 2, state: 'terminated', documents: [] }], '2', []],
  ['a missed change', [FIRST], '2', ['has 1 for 2: c/a']],
  ['a missed removal', [FIRST], undefined, ['has 1 for undefined: c/a']],
  ['a missed creation', [], '1', ['has undefined for 1: c/a']],
  [
    'a change that came out of order',
    [notify(9, undefined, '1'), notify(2, '1', '2', { isLate: true })],
    '2',
    ['has 1 for 2: c/a'],
  ],
  ['a broken chain', [FIRST, notify(2, '2', '3')], '3', ['chain broken: c/a']],
  ['a CSeq that starts again', [FIRST, notify(1, undefined, '2')], '2', ['CSeq 1 used again: c/']],
])('judges %s', (_, notifies, tag, violations) => {
  expect(checkSubscribers([{ collection: 'c/', notifies }], new Map(tag && [['c/a', tag]]))).toEqual(violations);
});
