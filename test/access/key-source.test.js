import { expect, it } from 'vitest';
import { fetchKeys } from '../../src/access/key-source.js';
import { serve } from '../support/server.js';

it('names the URL and the reason when keys cannot be fetched', async () => {
  const xdms = await serve();
  const settings = { issuer: 'idms', jwksUri: `${xdms.url}/keys` };
  await expect(fetchKeys(settings)).rejects.toThrow(`${xdms.url}/keys answered 404`);
  const overTls = { ...settings, jwksUri: settings.jwksUri.replace('http', 'https') };
  await expect(fetchKeys(overTls)).rejects.toThrow(/^https:\S+\/keys cannot be reached \(.*SSL/);
});
