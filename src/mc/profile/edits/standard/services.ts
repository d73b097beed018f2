import type { Service } from '../../../services.js';
import type { Blanks } from './blanks.js';
import { block, entry, id, leaf, lines, server, target } from './text.js';

type Parts = (blanks: Blanks, title: string) => Record<'common' | 'groups' | 'network', string>;

/** What each service has of its own in `<Common>` and `<OnNetwork>`. */
export const PARTS: Readonly<Record<Service, Parts>> = {
  mcptt: (blanks, title) => ({
    common: calls(blanks, title, id('PrivateCallURI index="1"', blanks.emergencyContact)),
    groups: block('MCPTTGroupInfo', blanks.groups(entry)),
    network: lines(leaf('MaxSimultaneousTransmissionsN7', '1'), privateAlert('PrivateEmergencyAlert', blanks)),
  }),
  mcvideo: (blanks, title) => ({
    common: calls(
      blanks,
      title,
      block(
        'PrivateCallOnNetwork',
        id('PrivateCallURI', blanks.emergencyContact),
        block('PrivateCallKMSURI', server('PrivateCallKMSURI')),
      ),
    ),
    groups: groupInfos(blanks, title, server('GMS-Serv-Id'), server('IdMS-Token-Endpoint')),
    network: privateAlert('PrivateEmergencyAlert', blanks),
  }),
  mcdata: (blanks, title) => ({
    common: lines(
      block(
        'FileDistribution',
        block('FD-Cancel-List-Entry', id('MCData-ID', blanks.user), server('MCData-ID-KMSURI')),
      ),
      block('TxRxControl', leaf('MaxData1To1', '50'), leaf('MaxTime1To1', 'PT5M'), '<TxReleaseList/>'),
      block('GroupEmergencyAlert', target('DedicatedGroup', blanks.emergencyGroup)),
      block(
        'One-to-One-Communication',
        block(
          'One-to-One-CommunicationListEntry',
          id('MCData-ID', blanks.emergencyContact),
          proSeUser(blanks),
          server('MCData-ID-KMSURI'),
        ),
        block('anyExt', block('EmergencyCall', initiation(blanks, title), recipient(blanks, title))),
      ),
    ),
    groups: groupInfos(blanks, title, ...['GMS-App-Serv-Id', 'IdMS-Token-Endpoint', 'GroupKMSURI'].map(server)),
    network: lines(
      privateAlert('One-To-One-EmergencyAlert', blanks),
      block('anyExt', '<MCDataContentServerURI/>', '<MessageStoreHostname/>'),
    ),
  }),
};

function calls(blanks: Blanks, title: string, callee: string): string {
  return lines(
    block('PrivateCall', block('PrivateCallList', callee), block('EmergencyCall', recipient(blanks, title))),
    block(
      `${title}-group-call`,
      leaf('MaxSimultaneousCallsN6', '3'),
      block('EmergencyCall', initiation(blanks, title)),
      block('ImminentPerilCall', initiation(blanks, title, 'UseCurrentlySelectedGroup')),
      block('EmergencyAlert', target('DedicatedGroup', blanks.emergencyGroup)),
      leaf('Priority', '0'),
    ),
  );
}

function groupInfos({ groups }: Blanks, title: string, ...servers: string[]): string {
  const priority = leaf('RelativePresentationPriority', '0');
  return groups((group) => block(`${title}GroupInfo`, id(`${title}-Group-ID`, group), ...servers, priority));
}

function initiation({ emergencyGroup }: Blanks, title: string, info = 'DedicatedGroup'): string {
  return block(`${title}GroupInitiation`, target(info, emergencyGroup));
}

function recipient(blanks: Blanks, title: string): string {
  return block(`${title}PrivateRecipient`, target('UsePreConfigured', blanks.emergencyContact), proSeUser(blanks));
}

function privateAlert(name: string, { emergencyContact }: Blanks): string {
  return block(name, target('UsePreConfigured', emergencyContact));
}

function proSeUser({ proSe }: Blanks): string {
  const ids = [leaf('DiscoveryGroupID', proSe.discoveryGroup), leaf('User-Info-ID', proSe.userInfo)];
  return block('ProSeUserID-entry index="1"', ...ids);
}
