import { expect, it } from 'vitest';
import { cli } from '../support/cli.js';
import { changed, profile } from '../support/profiles.js';

it('explains a profile that is not valid only if told to, with its error, and never with success', async () => {
  const input = changed(profile('mcptt-rel16').xml, '>4660337<', '>51.5<');
  const [refused, told] = await Promise.all([
    cli(['explain', '-'], { input }),
    cli(['explain', '--anyway', '-'], { input }),
  ]);
  expect(refused).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('--anyway') });
  expect(told.status).toBe(1);
  expect(told.stdout).toMatch(/\nNOT VALID.*\n {2}line \d+: Element 'Latitude': '51.5'/);
  expect(told.stdout).toMatch(/Affiliates to Fire South\s+on entering an area that CANNOT BE READ/);
});
