import { beforeAll, describe, expect, it } from 'vitest';
import { changed, profile } from '../../support/profiles.js';
import { serve, serveAll } from '../../support/server.js';

describe('search', () => {
  const xdms = serveAll();
  const [ann, bo, radio] = ['sip:ann@example.org', 'sip:bo@example.org', 'tel:+15550100'];
  const found = async (query) => (await xdms.api('documents', query)).json.items.map(({ xui }) => xui);

  beforeAll(async () => {
    const add = (edition, user, edit = (xml) => xml) => {
      const { path, xml } = profile(edition, user);
      return { document: path, xml: edit(xml) };
    };
    const lines = [
      add('mcptt-rel16', bo, (xml) => changed(xml, /Northside[^<]*/, '100% Rail')),
      add('mcptt-rel16', ann, (xml) => changed(changed(xml, '>Alice<', '>Änne<'), /fire-south/g, 'harbour')),
      add('mcvideo-rel14', radio),
    ];
    expect(await xdms.batch(lines)).toHaveStatus(200);
  });

  it.each([
    [{}, [ann, bo, radio]],
    [{ user: 'ANN@' }, [ann]],
    [{ user: 'tel:+1555' }, [radio]],
    [{ name: ' äNNE ' }, [ann]],
    [{ organisation: '%' }, [bo]],
    [{ group: 'harbour' }, [ann]],
    [{ q: 'rail' }, [bo]],
    [{ auid: 'org.3gpp.mcvideo.user-profile' }, [radio]],
    [{ name: 'harbour' }, []],
    [{ group: 'harbour', organisation: 'rail' }, []],
    [{ q: "' OR 1=1 --" }, []],
  ])('finds %j', async (query, users) => expect(await found(query)).toEqual(users));

  it('tells of each document what a list shows', async () => {
    const { path } = profile('mcptt-rel16', bo);
    const { etag, bytes } = await xdms.get(path);
    expect((await xdms.api('documents', { user: bo })).json).toMatchObject({
      items: [
        {
          document: path,
          etag: JSON.parse(etag),
          size: bytes.length,
          edition: 'rel16',
          displayName: 'Alice',
          enabled: true,
        },
      ],
      next: null,
    });
  });

  it.each([
    [{ limit: 0 }, /limit/],
    [{ limit: 1001 }, /limit/],
    [{ cursor: 'nonsense' }, /cursor is not one that this server gave/],
    [{ organization: 'x' }, /organization/],
    [{ q: 'a\0' }, /NUL/],
  ])('refuses %j', async (query, cause) => {
    expect(await xdms.api('documents', query)).toMatchObject({ status: 400, text: expect.stringMatching(cause) });
  });
});

it('pages without a gap or a repeat, though the document at the cursor is deleted', async () => {
  const xdms = await serve();
  const profiles = ['a', 'b', 'c/é', 'd', 'e', 'f'].map((name) => profile('mcptt-rel16', `sip:${name}@example.org`));
  const paths = profiles.map(({ path }) => path.replace('c/é', 'c%2F%C3%A9'));
  expect(await xdms.batch(profiles.map(({ xml }, at) => ({ document: paths[at], xml })))).toHaveStatus(200);
  const first = (await xdms.api('documents', { limit: 3 })).json;
  await xdms.delete(paths[2]);
  const second = (await xdms.api('documents', { limit: 3, cursor: first.next })).json;
  expect([...first.items, ...second.items].map(({ document }) => document)).toEqual(paths);
  expect(second.next).toBeNull();
  expect((await xdms.api('documents', { deleted: true })).json.items).toMatchObject([
    { document: paths[2], etag: null },
  ]);
});
