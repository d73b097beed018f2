import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { onTestFinished } from 'vitest';

/** The network between a node and the database at `url`, until the current test ends. */
export async function relayTo(url) {
  let target = new URL(url);
  const pairs = new Set();
  let silent = false;
  let lastWords;

  const server = createServer({ noDelay: true }, (node) => {
    if (!target) return void node.destroy();
    const database = connect({ host: target.hostname, port: target.port || 5432, noDelay: true });
    const pair = { silent, cut: () => [node, database].forEach((socket) => socket.destroy()) };
    pairs.add(pair);
    node.on('data', (bytes) => {
      if (pair.forgotten) return void node.resetAndDestroy();
      pair.deaf ||= lastWords && bytes.includes(lastWords);
      if (!pair.silent) database.write(bytes);
    });
    database.on('data', (bytes) => {
      if (pair.deaf && bytes.includes(lastWords)) pair.cut();
      else if (!pair.silent && !pair.deaf) node.write(bytes);
    });
    for (const socket of [node, database]) socket.on('error', () => {}).on('close', () => pair.silent || pair.cut());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const pair of pairs) pair.cut();
  });

  return {
    url: Object.assign(new URL(url), { host: `127.0.0.1:${server.address().port}` }).href,
    /** Nothing passes any more, not even the end of a connection. */
    silence() {
      silent = true;
      for (const pair of pairs) pair.silent = true;
    },
    /** New connections work again; the silenced ones stay dead. */
    mend: () => void (silent = false),
    /** New connections go to another database; without one, they are refused. */
    moveTo: (other) => void (target = other && new URL(other)),
    cut: () => pairs.forEach((pair) => pair.cut()),
    /** As a firewall does: the connections that there are break when the node next uses them. */
    forget: () => pairs.forEach((pair) => (pair.forgotten = true)),
    /** A statement with these words reaches the database, and the connection breaks in place of its confirmation. */
    loseAnswerTo: (words) => void (lastWords = words),
  };
}
