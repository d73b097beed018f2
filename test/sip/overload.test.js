import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, it } from 'vitest';
import { scene } from './scene.js';
import { resourceList } from './subscriber.js';

const [PROXIES, EACH] = [12, 400];

it('answers every SUBSCRIBE of a flood, those beyond its queue with 503 and a time, and serves on afterwards', async () => {
  const { xdms, radio, path, asOwner } = await scene({ over: 'TCP' });
  const sockets = Array.from({ length: PROXIES }, () => connect(xdms.sipPort, '127.0.0.1').setEncoding('utf8'));
  await Promise.all(sockets.map((socket) => once(socket, 'connect')));
  // Without credentials, one whose turn comes is refused at little cost.
  for (const socket of sockets)
    socket.end(Array.from({ length: EACH }, () => radio.compose(resourceList(path))).join(''));
  const texts = await Promise.all(sockets.map(async (socket) => (await socket.toArray()).join('')));

  const answers = texts.join('').split(/^(?=SIP\/2\.0 \d)/m);
  const sentAway = answers.filter((answer) => !answer.startsWith('SIP/2.0 403'));
  expect(answers).toHaveLength(PROXIES * EACH);
  expect(sentAway.length).toBeGreaterThan(0);
  expect(
    sentAway.filter((answer) => !/^SIP\/2\.0 503[^]*\nRetry-After: [1-9]\d*\r[^]*Too many are signing in/.test(answer)),
  ).toEqual([]);
  expect((await radio.follow(asOwner(path))).documents).toHaveLength(1);
});
