import { cpSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { changed, EDITIONS, FIXTURES, profile } from '../support/profiles.js';
import { scratchFile, scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';

const alice = profile('mcptt-rel16', 'sip:alice@example.org');

it('serves the files of the layout byte for byte, and passes over litter', async () => {
  const seed = scratchPath('seed');
  cpSync(FIXTURES, seed, { recursive: true });
  for (const name of ['.DS_Store', 'Thumbs.db', 'mcptt-user-profile-1.xml~'])
    writeFileSync(join(seed, 'org.3gpp.mcptt.user-profile/users/sip%3Aalice@example.org', name), 'litter');
  writeFileSync(join(seed, 'README.md'), 'Our test users');
  const xdms = await serve({ seed });
  expect((await xdms.get(alice.path)).text).toBe(alice.xml);
  expect((await xdms.api('history', { document: alice.path })).json).toMatchObject([{ author: 'seed' }]);
});

it.each(EDITIONS)('puts a loose %s profile where it says that it belongs', async (edition) => {
  const { xml, user } = profile(edition);
  const xdms = await serve({ seed: dirname(scratchFile('any.XML', xml)) });
  const { items } = (await xdms.api('documents')).json;
  expect(items).toMatchObject([{ xui: user }]);
  expect((await xdms.get(items[0].document)).text).toBe(xml);
});

it("leaves an operator's edit alone at the next start", async () => {
  const settings = { seed: FIXTURES, store: scratchPath('xdms.db') };
  const edited = changed(alice.xml, 'Day', 'Night');
  const first = await serve(settings);
  await first.put(alice.path, edited);
  await first.close();
  expect((await (await serve(settings)).get(alice.path)).text).toBe(edited);
});

it('does not start with a bad file, and names its line', async () => {
  const seed = scratchFile('bad.xml', changed(alice.xml, '>12<', '>256<'));
  await expect(serve({ seed })).rejects.toThrow(`${seed}:68: Priority value out of range`);
});

it('does not start with two files for one document, or without the folder', async () => {
  const seed = dirname(scratchFile('a.xml', alice.xml));
  writeFileSync(join(seed, 'b.xml'), alice.xml);
  await expect(serve({ seed })).rejects.toThrow(/b\.xml: .*a\.xml is also org\.3gpp/);
  await expect(serve({ seed: scratchPath('absent') })).rejects.toThrow(/absent: there is no such file or folder/);
});
