import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, vi } from 'vitest';

// Generous, because a wait ends as soon as the page is right, and CI machines are busy.
const PATIENCE_MS = 30_000;

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const found = candidates.find((path) => existsSync(path));
  if (!found) throw new Error('The browser tests need chromium on the PATH. On Debian: apt-get install chromium');
  return found;
}

/** One browser for a file. Gives the function that opens the console of a server at a route, signed in by `token`. */
export function useBrowser() {
  vi.setConfig({ testTimeout: 4 * PATIENCE_MS });
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });
  });
  afterAll(() => browser?.close());

  return async ({ url }, route = {}, { token, identityServer, ...options } = {}) => {
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 }, ...options });
    page.setDefaultTimeout(PATIENCE_MS);
    page.faults = await watchForFaults(page, [url, identityServer].filter(Boolean));
    if (token) await page.addInitScript((value) => sessionStorage.setItem('mc-xdms-token', value), token);
    onTestFinished(async () => {
      await page.close();
      expect(page.faults).toEqual([]);
    });
    await page.goto(`${url}/console#${new URLSearchParams(route)}`);
    return page;
  };
}

/** Every test fails on a breach of the content security policy, an outside request or an uncaught error. */
async function watchForFaults(page, allowed) {
  const faults = [];
  page.on('pageerror', (error) => faults.push(`error: ${error.message}`));
  const isAllowed = (url) => url.startsWith('blob:') || allowed.some((prefix) => url.startsWith(`${prefix}/`));
  page.on('request', (request) => isAllowed(request.url()) || faults.push(`request: ${request.url()}`));
  await page.exposeFunction('reportViolation', (directive) => faults.push(`violation: ${directive}`));
  await page.addInitScript(() =>
    globalThis.addEventListener('securitypolicyviolation', (event) =>
      globalThis.reportViolation(event.effectiveDirective),
    ),
  );
  return faults;
}

export const eventually = (read) => expect.poll(read, { timeout: PATIENCE_MS });
export const textOf = (locator) => eventually(() => locator.innerText());
