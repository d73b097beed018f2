import type { GroupFact } from '../../editions/edition.js';
import { mcpttRel16 } from '../../editions/mcptt-rel16.js';
import { inferred, interior, ITEM, leaf, permission, type NodeRule, type Particulars } from '../node.js';
import { integer, SERVER } from '../values.js';
import { displayName, entryInfo, listed, peerKms, REQUIRED, TO_USER, uriEntry, USER_OCTETS } from './entries.js';
import { LOCATION_CRITERIA } from './location-criteria.js';

/** The place of the groups to which the parallel lists belong. */
export const GROUPS = 'MCPTTGroupInfo/entry';

const NETWORK = { occurrence: 'ZeroOrOne', onlyIfStated: true } as const;

function groupServers(clause: string, element: string): NodeRule {
  const item = (inGroup: GroupFact): Particulars => ({
    at: `anyExt/${element}/${mcpttRel16.groups.parallel[inGroup] ?? ''}`,
    inGroup,
  });
  const servers = (name: string, id: string, number: number, fact: GroupFact): NodeRule => {
    const address = leaf(id, `${clause}${number}`, SERVER, { at: 'uri-entry', filler: '' });
    return interior(name, '', { filler: '' }, listed(item(fact), [address]));
  };
  return inferred(
    interior('GroupServerInfo', '', {}, [
      servers('GMSServList', 'GMSServID', 5, 'groupManagement'),
      servers('IDMSTokenList', 'IDMSTokenID', 9, 'identity'),
      servers('KMSURIList', 'KMSURI', 13, 'keyManagement'),
      interior('PresentationPriorityList', '', {}, [
        interior(ITEM, '', item('priority'), [
          leaf('PresentationPriority', `${clause}14`, integer(0, 255), { at: '.' }),
        ]),
      ]),
    ]),
  );
}

function groupList(name: string, clause: string, at: string, further: NodeRule[] = []): NodeRule {
  const leaves = [uriEntry('MCPTTGroupID', `${clause}4`, REQUIRED), displayName(`${clause}5`), ...further];
  return interior(name, `${clause}1`, REQUIRED, listed({ ...REQUIRED, at }, leaves, [`${clause}2`, `${clause}3`]));
}

function extensionList(name: string, at: string, leaves: NodeRule[]): NodeRule {
  return inferred(interior(name, '', {}, listed({ at: `anyExt/${at}` }, leaves)));
}

function extension(name: string, clause: string, action: string): NodeRule {
  return inferred(permission(name, clause, `anyExt/${action}`));
}

export const ON_NETWORK = interior('OnNetwork', '48A', { ...NETWORK, at: 'OnNetwork' }, [
  groupList('MCPTTGroupList', '48B', GROUPS, LOCATION_CRITERIA),
  groupList('ImplicitAffiliations', '48C', 'ImplicitAffiliations/entry'),
  permission('AllowedRegroup', '48D', 'allow-regroup', REQUIRED),
  permission('AllowedPresenceStatus', '48E', 'allow-presence-status'),
  permission('AllowedPresence', '48F', 'allow-request-presence'),
  permission('EnabledParticipation', '48G', 'allow-private-call-participation', REQUIRED),
  permission('AllowedTransmission', '48H', 'allow-override-of-transmission', REQUIRED),
  permission('AllowedManualSwitch', '48I', 'allow-manual-off-network-switch', REQUIRED),
  inferred(
    interior('PrivateEmergencyAlert', '', {}, [
      interior('Entry', '', { at: 'PrivateEmergencyAlert/entry' }, [
        uriEntry('ID', '48J4'),
        displayName('48J5'),
        entryInfo('48J6', TO_USER),
      ]),
    ]),
  ),
  extension('AllowedCallBackRequest', '48P', 'allow-request-private-call-call-back'),
  extension('AllowedCallBackCancelRequest', '48Q', 'allow-cancel-private-call-call-back'),
  extension('AllowedRemoteInitiatedAmbientListening', '48R', 'allow-request-remote-initiated-ambient-listening'),
  extension('AllowedLocallyInitiatedAmbientListening', '48S', 'allow-request-locally-initiated-ambient-listening'),
  extension('AllowedRequestFirstToAnswerCall', '48T', 'allow-request-first-to-answer-call'),
  extensionList('RemoteGroupSelection', 'RemoteGroupSelectionURIList/entry', [uriEntry('MCPTTID', '48U4')]),
  groupServers('48V', 'GroupServerInfo'),
  extension('AllowedRequestRemoteInitPrivateCall', '48W1', 'allow-request-remote-init-private-call'),
  extension('AllowedRequestRemoteInitGroupCall', '48W2', 'allow-request-remote-init-group-call'),
  extensionList('FunctionalAliasList', 'FunctionalAliasList/entry', [uriEntry('FunctionalAlias', '48W6')]),
  extension('AllowedQueryFunctionalAliasOtherUser', '48W8', 'allow-query-functional-alias-other-user'),
  extension('AllowedTakeoverFunctionalAliasOtherUser', '48W9', 'allow-takeover-functional-alias-other-user'),
  extension('AllowedLocationInfoWhenTalking', '48W10', 'allow-location-info-when-talking'),
  extension('AuthorisedIncomingAny', '48X', 'allow-to-receive-private-call-from-any-user'),
  extensionList('IncomingUserList', 'IncomingPrivateCallList/PrivateCallURI', [
    uriEntry('MCPTTID', '48Y4', { excludes: ['Layer2GroupID', 'DiscoveryGroupID', 'UserInfoID'] }),
    peerKms('48Y5'),
  ]),
]);

const offNetworkGroup = [uriEntry('MCPTTGroupID', '53', REQUIRED), displayName('53A')];

export const OFF_NETWORK = interior('OffNetwork', '', { ...NETWORK, at: 'OffNetwork' }, [
  permission('Authorised', '50', 'allow-offnetwork', REQUIRED),
  interior('MCPTTGroupInfo', '', {}, listed({ at: GROUPS }, offNetworkGroup, ['', '52A'])),
  inferred(permission('AllowedListen', '54', 'allow-listen-both-overriding-and-overridden')),
  inferred(permission('AllowedTransmission', '55', 'allow-transmit-during-override')),
  inferred(permission('EmergencyCallChange', '56', 'allow-off-network-group-call-change-to-emergency')),
  permission('ImminentPerilCallChange', '57', 'allow-imminent-peril-change', REQUIRED),
  inferred(leaf('UserInfoID', '58', USER_OCTETS, { at: 'User-Info-ID' })),
  groupServers('58A', 'OffNetworkGroupServerInfo'),
]);
