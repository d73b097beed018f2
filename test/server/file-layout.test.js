import fc from 'fast-check';
import { expect, it } from 'vitest';
import { addressInPath, addressOfFile, fileNames, isLitter } from '../../src/server/file-layout.js';
import { normalizeXui } from '../../src/xcap/address.js';

const PIECES = [
  ...'aAéÉß𝒳.%=~ :*?"<>|\\@+#',
  'con',
  'NUL',
  'com1',
  'thumbs.db',
  '__macosx',
  '%41',
  'a'.repeat(99),
  'É'.repeat(30),
];
const segment = (pieces) =>
  fc
    .string({ unit: fc.constantFrom(...pieces), minLength: 1, maxLength: 4 })
    .filter((text) => !['.', '..', '~~'].includes(text));
const address = fc.record({
  auid: fc.constantFrom('org.3gpp.mcptt.user-profile', 'Notes', 'aux'),
  xui: fc.oneof(fc.constant(''), segment([...PIECES, '/']).map(normalizeXui)),
  name: fc.array(segment(PIECES), { minLength: 1, maxLength: 2 }).map((names) => names.join('/')),
});
const holds = (check) =>
  fc.assert(
    fc.property(address, (given) => void check(given)),
    { seed: 4825, numRuns: 2000 },
  );

it('reads back every address that it writes', () => {
  holds((given) => expect(addressOfFile(fileNames(given))).toEqual(given));
});

it('writes names that Windows takes, and that no import passes over', () => {
  holds((given) => {
    for (const name of fileNames(given)) {
      expect(name).toMatch(/^[\w%@+=.-]{1,255}$/);
      expect(name).not.toMatch(/\.$|^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i);
      expect(isLitter(name), name).toBe(false);
    }
  });
});

it('loses nothing on a disk that is blind to case', () => {
  holds((given) => expect(addressOfFile(fileNames(given).map((name) => name.toLowerCase()))).toEqual(given));
});

it('keeps a common address readable, and takes one made by hand', () => {
  const eve = { auid: 'a', xui: 'sip:Eve@example.org', name: 'one.xml' };
  expect(fileNames(eve)).toEqual(['a', 'users', 'sip%3A%45ve@example.org', 'one.xml']);
  expect(addressOfFile(['a', 'users', 'sip:Eve@example.org', 'one.xml'])).toEqual(eve);
});

it('finds the layout within a longer path, but only below a 3GPP usage', () => {
  const auid = 'org.3gpp.mcptt.service-config';
  expect(addressInPath(['', 'srv', auid, 'global', 'a.xml'])).toEqual({ auid, xui: '', name: 'a.xml' });
  expect(addressInPath(['', 'home', 'users', 'bob', 'a.xml'])).toBeUndefined();
});
