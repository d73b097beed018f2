import { expect, it } from 'vitest';
import { node } from '../support/client.js';
import { initialConfiguration, withValue } from '../support/configurations.js';
import { freePort } from '../support/free-port.js';
import { FIXTURES } from '../support/profiles.js';
import { scratchPath } from '../support/scratch.js';
import { serve } from '../support/server.js';

const { path, xml } = initialConfiguration();
const seed = `${FIXTURES}/org.3gpp.mcptt.ue-init-config`;
const leadingTo = (xcapRoot) => xml.replaceAll('{{xcapRoot}}', `${xcapRoot}/`);
const ELSEWHERE = 'https://gms.example.org/';

it('leads a client back to the port, the root and the public URL of the server, also after a reset', async () => {
  const fixed = await serve({ seed, port: await freePort(), root: '/', rig: true });
  expect((await fixed.get(path)).text).toBe(leadingTo(fixed.url));
  await fixed.delete(path);
  await fixed.post('rig/reset');
  expect((await fixed.get(path)).text).toBe(leadingTo(fixed.url));

  const proxied = await serve({ seed, publicUrl: 'https://cms.example.org/a&b' });
  expect((await proxied.get(path)).text).toBe(leadingTo('https://cms.example.org/a&amp;b/xcap-root'));
});

it("moves the roots with the server, under a new tag, and keeps an operator's edits and an operator's root", async () => {
  const settings = { seed, store: scratchPath('xdms.db') };
  const first = await serve({ ...settings, root: '/first' });
  await first.put(node(path, '*/on-network/Timers/T100'), '<T100>9</T100>');
  const { etag } = await first.put(
    node(path, '*/on-network/GMS-XCAP-root-URI'),
    `<GMS-XCAP-root-URI>${ELSEWHERE}</GMS-XCAP-root-URI>`,
  );
  await first.close();

  const edited = (xcapRoot) => withValue(withValue(leadingTo(xcapRoot), 'T100', '9'), 'GMS-XCAP-root-URI', ELSEWHERE);
  for (const root of ['/second', '/third']) {
    const moved = await serve({ ...settings, root });
    expect((await moved.get(path, { 'if-none-match': etag })).text).toBe(edited(moved.xcapRoot));
    await moved.close();
  }
});

it('makes no revision at a start in the same place', async () => {
  const settings = { seed, store: scratchPath('xdms.db'), publicUrl: 'https://cms.example.org' };
  await (await serve(settings)).close();
  expect((await (await serve(settings)).api('history', { document: path })).json).toHaveLength(1);
});
