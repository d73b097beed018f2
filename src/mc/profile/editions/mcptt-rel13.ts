import { edition } from './edition.js';
import { mcpttRel16, SERVER_LISTS } from './mcptt-rel16.js';
import { CALL_ROUTES } from './routes.js';
import { MCPTT_CORE } from './shalls.js';

const { groups, places, defaults } = mcpttRel16;

/** The published Rel-13: the structure of Rel-16 with fewer extensions, and a priority that is one number. */
export const mcpttRel13 = edition({
  service: 'mcptt',
  name: 'rel13',
  clause: '8.3.2',
  secondHand: true,
  marks: [
    ...SERVER_LISTS,
    'GroupServerInfo/anyExt/RelativePresentationPriority/text()',
    'OffNetworkGroupServerInfo/anyExt/RelativePresentationPriority/text()',
  ],
  groups: { ...groups, parallel: { ...groups.parallel, priority: 'anyExt/RelativePresentationPriority' } },
  routes: CALL_ROUTES,
  places,
  defaults: defaults.filter((name) => name !== 'allow-to-receive-private-call-from-any-user'),
  shalls: [['', '.', { Common: 'some' }], ...MCPTT_CORE],
});
