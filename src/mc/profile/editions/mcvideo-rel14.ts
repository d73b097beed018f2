import { edition } from './edition.js';
import { alert, groupCall, perilCall, privateCall } from './routes.js';
import { lists, OUTLINE } from './shalls.js';

export const mcvideoRel14 = edition({
  service: 'mcvideo',
  name: 'rel14',
  clause: '9.3.2',
  marks: [
    'MCVideoGroupInfo/GMS-App-Serv-Id',
    'IdMS-Token-Endpoint/entry',
    'Common/NotifyList',
    'Common/CatList',
    'Common/ReceptionPriority',
    'OnNetwork/MaxAffiliationsNc2',
    'OnNetwork/MaxTimeSingleTransmit',
    'OnNetwork/PresenceStatus',
    'OnNetwork/RemoteGroupChange',
    'OnNetwork/DeletionPeriod',
    'OnNetwork/MandatoryReceiveGroups',
    'OffNetwork/User-Info-ID',
  ],
  renamed: {
    'allow-offnetwork': 'allow-off-network',
    'allow-manual-off-network-switch': 'allow-off-network-manual-switch',
  },
  groups: {
    path: 'MCVideoGroupInfo',
    id: 'MCVideo-Group-ID',
    parallel: {},
    within: {
      groupManagement: ['GMS-App-Serv-Id'],
      identity: ['IdMS-Token-Endpoint'],
      priority: ['RelativePresentationPriority'],
    },
  },
  // It has the permissions, but no place for a target.
  routes: [groupCall(), perilCall(), privateCall(), alert()],
  defaults: ['allow-private-call'],
  shalls: [
    ...OUTLINE,
    ['8)', '.', { Common: 'some' }],
    ['8)', 'Common', { NotifyList: 'one', CatList: 'one', ReceptionPriority: 'one' }],
    [
      '9)',
      'OnNetwork',
      { '@index': 'some', MCVideoGroupInfo: 'some', MaxAffiliationsNc2: 'one', MaxTimeSingleTransmit: 'one' },
    ],
    [
      '9)',
      'OnNetwork',
      { ImplicitAffiliations: 'optional', PresenceStatus: 'optional', RemoteGroupChange: 'optional' },
    ],
    [
      '9)',
      'OnNetwork',
      { DeletionPeriod: 'optional', MaxSimultaneousVideoStreams: 'optional', MandatoryReceiveGroups: 'optional' },
    ],
    ...lists('9)', 'ImplicitAffiliations', 'PresenceStatus', 'RemoteGroupChange', 'MandatoryReceiveGroups'),
    ...lists('9) and 10)', 'GMS-App-Serv-Id', 'IdMS-Token-Endpoint'),
    ['10)', 'OffNetwork', { '@index': 'some', MCVideoGroupInfo: 'some', 'User-Info-ID': 'one' }],
  ],
});
