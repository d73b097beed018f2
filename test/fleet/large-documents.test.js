import { describe, expect, it } from 'vitest';
import { usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';

const postgres = usePostgres();
const LOCATIONS = { SQLite: () => scratchPath('xdms.db'), PostgreSQL: () => postgres.newStore() };
const resultOf = ({ text }) => JSON.parse(text.trimEnd().split('\n').at(-1)).result;

/** With a finding, and a comment of so many bytes. */
function padded(bytes) {
  const { path, xml } = profile('mcptt-rel16');
  return { path, xml: changed(xml, '</Status>', `$&<anyExt><typo/></anyExt><!--${'x'.repeat(bytes)}-->`) };
}

describe.each(Object.keys(LOCATIONS))('profiles too large for a page, among ordinary ones, on %s', (kind) => {
  it('are changed, undone and rechecked as the others are', async () => {
    const store = await LOCATIONS[kind]();
    const xdms = await serve({ store });
    const profiles = [0, 100_000, 0, 300_000, 0].map(padded);
    await xdms.batch(profiles.map(({ path, xml }) => ({ document: path, xml })));
    const texts = () => Promise.all(profiles.map(async ({ path }) => (await xdms.get(path)).text));
    const disabled = profiles.map(({ xml }) => changed(xml, '<Status>true', '<Status>false'));
    const setStatus = async (enabled, dryRun) =>
      resultOf(
        await xdms.post('fleet/change', { selection: { all: true }, edits: [{ kind: 'status', enabled }], dryRun }),
      );

    expect((await setStatus(false)).changed).toEqual(profiles.map(({ path }) => path).sort());
    expect(await texts()).toEqual(disabled);
    // Now each is a small delta, of a base that is large.
    const { changeset } = await setStatus(true);
    expect(await texts()).toEqual(profiles.map(({ xml }) => xml));
    expect(resultOf(await xdms.post('fleet/undo', { changeset })).changed).toHaveLength(5);
    expect(await texts()).toEqual(disabled);

    const withFinding = async (server) =>
      (await server.api('fleet/profiles', { finding: 'unknown-element' })).json.total;
    expect(await withFinding(xdms)).toBe(5);
    await xdms.close();
    const lenient = await serve({ store, ignoreFindings: ['unknown-element'] });
    await expect.poll(() => withFinding(lenient), { timeout: 20_000 }).toBe(0);
  });
});
