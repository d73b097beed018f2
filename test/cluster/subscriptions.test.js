import { describe, expect, it } from 'vitest';
import { resourceList, subscriber } from '../sip/subscriber.js';
import { usePostgres } from '../support/postgres.js';
import { changed, profile } from '../support/profiles.js';
import { relayTo } from '../support/relay.js';
import { serve } from '../support/server.js';

const postgres = usePostgres();

describe('a SIP subscriber on one node', () => {
  it('hears of writes on another, also of one made while its node was cut off', async () => {
    const store = await postgres.newStore();
    const relay = await relayTo(store);
    const writer = await serve({ store });
    const notifier = await serve({ store: relay.url, sipPort: 0, sip: { notifyIntervalSeconds: 0 } });
    const { path, xml } = profile('mcptt-rel19');
    const put = async (suffix) =>
      (await writer.put(path, changed(xml, '</ProfileName>', ` ${suffix}</ProfileName>`))).etag.slice(1, -1);

    const first = await put('first');
    const radio = await subscriber(notifier);
    expect((await radio.follow(resourceList(path))).documents).toMatchObject([{ 'new-etag': first }]);

    const second = await put('second');
    expect((await radio.notification()).documents).toMatchObject([{ 'previous-etag': first, 'new-etag': second }]);

    relay.silence();
    const third = await put('third');
    relay.mend();
    expect((await radio.notification()).documents).toMatchObject([{ 'previous-etag': second, 'new-etag': third }]);
  });
});
