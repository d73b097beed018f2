import { expect, it } from 'vitest';
import { bearer, node } from '../support/client.js';
import { serve } from '../support/server.js';
import { ADMIN_TOKEN, createIssuer } from '../support/tokens.js';

const AUID = 'org.3gpp.mcvideo.service-config';
const xml = (name) => `<service-configuration-info xmlns="urn:3gpp:ns:mcvideoServiceConfig:1.0" name="${name}"/>`;
const NAMES = ['service-config.xml', 'mcvideo-service-config.xml'];
const OF_USER = `${AUID}/users/tel%3A%2B15550100/service-config`;

it.each([NAMES, NAMES.toReversed()])(
  'serves the service configuration %s as %s and under a user',
  async (name, other) => {
    const idms = createIssuer();
    const xdms = await serve({
      compat: ['profile-aliases'],
      auth: { adminToken: ADMIN_TOKEN, issuers: [idms.settings()] },
    });
    const [admin, user] = [xdms.with(bearer(ADMIN_TOKEN)), xdms.with(bearer(idms.tokenOf('tel:+15550100')))];
    expect(await user.get(OF_USER)).toHaveStatus(404);
    const { etag } = await admin.put(`${AUID}/global/${name}`, xml('all'));
    await admin.put(`${AUID}/global/fire/${name}`, xml('fire'));

    for (const path of [`${AUID}/global/${other}`, OF_USER, `${OF_USER}.xml`]) {
      expect(await user.get(path)).toMatchObject({ text: xml('all'), etag });
      expect((await user.get(node(path, '*/@name'))).text).toBe('"all"');
      expect(await xdms.get(path)).toHaveStatus(403);
    }
    expect((await user.get(`${AUID}/global/fire/${other}`)).text).toBe(xml('fire'));
    expect(await user.get(`${OF_USER}s`)).toHaveStatus(404);
    expect(await admin.put(OF_USER, xml('lost'))).toHaveStatus(405);
    expect(await admin.put(`${AUID}/global/${other}`, xml('own'))).toHaveStatus(201);
    expect((await user.get(`${AUID}/global/${other}`)).text).toBe(xml('own'));
  },
);

it('has no other names without the tolerance', async () => {
  const xdms = await serve();
  expect(await xdms.put(`${AUID}/global/${NAMES[0]}`, xml('all'))).toHaveStatus(201);
  for (const path of [`${AUID}/global/${NAMES[1]}`, OF_USER]) expect(await xdms.get(path)).toHaveStatus(404);
});
