import { expect, it } from 'vitest';
import { bearer } from '../support/client.js';
import { changed } from '../support/profiles.js';
import { serve } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';
import { textOf, useBrowser } from './browser.js';
import { button, save, stored, submitDialog, typeComment } from './operator.js';

const open = useBrowser();
const OPS = 'sip:ops@example.org';

async function guarded() {
  const issuer = createIssuer();
  const xdms = await serve({ auth: { adminToken: ADMIN_TOKEN, issuers: [issuer.settings()], administrators: [OPS] } });
  const admin = xdms.with(bearer(ADMIN_TOKEN));
  return { issuer, admin, ...(await stored(admin, 'mcptt-rel16')) };
}

async function signIn(page, token) {
  await page.getByLabel("Administrator's token").fill(token);
  await button(page, 'Sign in').click();
}

it('lets only an administrator in, follows changes with the token, and forgets it', async () => {
  const { issuer, admin, path, user, xml } = await guarded();
  const page = await open(admin, { document: path });
  const kept = () => page.evaluate(() => [sessionStorage, localStorage].map(Object.values));
  await signIn(page, issuer.tokenOf(user));
  await textOf(page.getByRole('alert')).toContain('This is for administrators');
  await signIn(page, ` Bearer ${ADMIN_TOKEN} `);
  await page.getByText('Live', { exact: true }).waitFor();
  await page.reload();
  await textOf(page.getByRole('heading', { level: 1 })).toBe('Alice');
  await admin.put(path, changed(xml, 'Alice', 'Alicia'));
  await textOf(page.getByRole('heading', { level: 1 })).toBe('Alicia');
  expect(await kept()).toEqual([[ADMIN_TOKEN], []]);
  await button(page, 'Sign out').click();
  await button(page, 'Sign in').waitFor();
  expect(await kept()).toEqual([[], []]);
});

it('keeps a draft when the token is refused during a save', async () => {
  const { issuer, admin, path, xml } = await guarded();
  const page = await open(admin, { document: path, tab: 'xml' });
  await signIn(page, ADMIN_TOKEN);
  await typeComment(page, 'mine');
  const expired = bearer(issuer.tokenOf(OPS, { exp: 1 }));
  await page.route(/\/batch/, (route) => route.continue({ headers: { ...route.request().headers(), ...expired } }), {
    times: 1,
  });
  await button(page, 'Save').click();
  await textOf(page.getByRole('alert')).toContain('no longer accepted');
  await signIn(page, issuer.tokenOf(OPS));
  await save(page);
  expect((await admin.get(path)).text).toBe(`${xml}<!-- mine -->`);
  expect((await admin.api('history', { document: path })).json[0].author).toBe(OPS);
});

it('leaves no draft to the next person after a sign-out, and asks first', async () => {
  const { admin, path } = await guarded();
  const page = await open(admin, { document: path, tab: 'xml' });
  await signIn(page, ADMIN_TOKEN);
  await typeComment(page, 'mine');
  await submitDialog(page, 'Sign out');
  await button(page, 'Sign in').waitFor();
  expect(await page.evaluate(() => sessionStorage.length)).toBe(0);
});

it('keeps the token through an outage at the start', async () => {
  const { admin, path } = await guarded();
  const page = await open(admin, { document: path });
  await button(page, 'Sign in').waitFor();
  await page.route(/v1\/server/, (route) => route.fulfill({ status: 502, contentType: 'text/html' }), { times: 1 });
  await signIn(page, ADMIN_TOKEN);
  await textOf(page.getByRole('alert')).toContain('The proxy cannot reach the server.');
  await button(page, 'Try again').click();
  await textOf(page.getByRole('heading', { level: 1 })).toBe('Alice');
});
