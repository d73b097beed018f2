import { expect, it } from 'vitest';
import { eventually, textOf, useBrowser } from './browser.js';
import { identityServer } from './identity-server.js';
import { button, field, save, title, toggle } from './operator.js';
import { proxyTo } from './proxy.js';
import { guardedServer, person, storeAll } from './staff.js';

const open = useBrowser();
const OPS = 'sip:ops@example.org';
const SIGN_IN = 'Sign-in';
const ada = person('ada', 'Ada');

/** The console behind a proxy with a path in front, at Ada's profile. */
async function openConsole(options) {
  const idms = await identityServer(options);
  const { issuer, client } = idms;
  const { admin } = await guardedServer({ issuers: [{ issuer }], console: client, operators: [{ id: OPS }] });
  await storeAll(admin, [ada]);
  const proxy = await proxyTo(admin);
  idms.admit(`${proxy.url}/console/`);
  return { idms, admin, proxy, page: await open(proxy, { document: ada.path }, { identityServer: issuer }) };
}

async function signIn(page, account) {
  await button(page, SIGN_IN).click();
  await field(page, 'Account').fill(account);
  await button(page, 'Continue').click();
}

it('signs in with a code and PKCE, returns to the link, and asks anew after a sign-out', async () => {
  const { admin, page } = await openConsole();
  await signIn(page, OPS);
  await textOf(title(page)).toBe('Ada');
  expect(new URL(page.url()).search).toBe('');
  await page.reload();
  await toggle(page, 'Profile enabled').click();
  await save(page);
  expect((await admin.api('history', { document: ada.path })).json[0].author).toBe(OPS);

  await button(page, 'Sign out').click();
  await button(page, SIGN_IN).waitFor();
  expect(await page.evaluate(() => Object.keys(sessionStorage))).toEqual(['mc-xdms-sign-in-afresh']);
  await button(page, SIGN_IN).click();
  await field(page, 'Account').waitFor();
});

it('renews its token without asking', async () => {
  const { idms, admin, page } = await openConsole({ tokenSeconds: 2 });
  await signIn(page, OPS);
  await eventually(() => idms.grants.slice(0, 3)).toEqual(['authorization_code', 'refresh_token', 'refresh_token']);
  await admin.put(ada.path, person('ada', 'Adaeze').xml);
  await textOf(title(page)).toBe('Adaeze');
});

it('says why a sign-in fails', async () => {
  const { idms, proxy, page } = await openConsole();
  const alert = () => textOf(page.getByRole('alert').last());
  await signIn(page, '');
  await alert().toBe('The identity server did not sign you in: no account');
  await signIn(page, ada.user);
  await alert().toContain('This is for administrators');
  await page.goto(`${proxy.url}/console/?code=old&state=other`);
  await alert().toContain('not begun in this tab');
  idms.stop();
  await button(page, SIGN_IN).click();
  await alert().toContain(`The identity server ${idms.issuer} cannot be used`);
});
