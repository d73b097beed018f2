import { automationPlaces, LATER_EXTENSIONS } from './automation.js';
import { edition, within } from './edition.js';
import { mcpttRel16 } from './mcptt-rel16.js';
import { CALL_ROUTES } from './routes.js';
import { MCPTT_CORE } from './shalls.js';

export const mcpttRel19 = edition({
  service: 'mcptt',
  name: 'rel19',
  clause: '8.3.2',
  secondHand: true,
  marks: ['GMS-Serv-Id/uri-entry', 'GroupServerInfo/GroupKMSURI', 'entry/anyExt/RelativePresentationPriority/text()'],
  hints: LATER_EXTENSIONS,
  groups: {
    path: 'MCPTTGroupInfo/entry',
    parallel: {},
    within: {
      groupManagement: ['anyExt/GroupServerInfo/GMS-Serv-Id'],
      identity: ['anyExt/GroupServerInfo/IDMS-token-endpoint'],
      keyManagement: ['anyExt/GroupServerInfo/GroupKMSURI'],
      priority: ['anyExt/RelativePresentationPriority', 'anyExt/GroupServerInfo/anyExt/RelativePresentationPriority'],
    },
  },
  routes: CALL_ROUTES,
  places: {
    ...mcpttRel16.places,
    ...automationPlaces('OnNetwork/MCPTTGroupInfo/entry'),
    ...within(['MCPTTGroupInfo/entry'], 'GroupServerInfo'),
    ...within(['MCPTTGroupInfo/entry', 'GroupServerInfo'], 'RelativePresentationPriority'),
  },
  defaults: mcpttRel16.defaults,
  shalls: [['', '.', { Common: 'some' }], ...MCPTT_CORE],
});
