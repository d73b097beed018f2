import { expect, it } from 'vitest';
import { startupTasks } from '../../src/documents/tasks/startup-tasks.js';
import { rootRemarks } from '../../src/fleet/preflight/roots.js';
import { initialConfiguration } from '../support/configurations.js';

const LISTENING = { port: 8080, root: '/xcap-root' };
const local = { ...LISTENING, xcapRoot: 'http://127.0.0.1:8080/xcap-root', isPublic: false };
const remote = { ...LISTENING, xcapRoot: 'http://192.0.2.7:8080/xcap-root', isPublic: false };
const published = { ...LISTENING, xcapRoot: 'https://cms.example.org/mc', isPublic: true };
const proxied = { ...local, xcapRoot: 'http://localhost:81/xcap-root' };

it.each([
  [published, 'https://CMS.example.org:443/mc/', []],
  [published, 'http://cms.example.org/mc/', ['fail', 'note']],
  [published, 'http://127.0.0.1:8080/xcap-root/', ['note', 'note']],
  [remote, 'http://cms.example.org/xcap-root/', ['note', 'note']],
  [remote, 'http://127.0.0.1:9090/xcap-root/', ['fail', 'note']],
  [proxied, 'http://127.0.0.1:8080/xcap-root/', []],
  [local, 'sip:cms@example.org', ['fail', 'note']],
])('for a server reached as %j, judges the CMS and the GMS root %s', (reach, root, levels) => {
  const initial = startupTasks.initialFacts(Buffer.from(initialConfiguration().xml.replaceAll('{{xcapRoot}}', root)));
  expect(rootRemarks(initial, reach).map(({ level }) => level)).toEqual(levels);
});
