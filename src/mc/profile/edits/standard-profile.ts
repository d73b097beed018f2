import { scan } from '../../../xml/scanner.js';
import { COMMON_POLICY, NAMESPACES, TITLES, type Service } from '../../services.js';
import { meantProfile } from '../model/meant.js';
import { standardActions } from './standard-permissions.js';

/** An ID and its name, as XML text. */
export interface Blank {
  readonly uri: string;
  readonly name?: string | undefined;
}

/** Gives `item` once for each of a list. */
export type Each = (item: (one: Blank, index: string) => string) => string;

/** What differs between users: escaped values, or a template's tags. */
export interface Blanks {
  readonly user: Required<Blank>;
  readonly index: string;
  readonly organisation: string;
  readonly groups: Each;
  /** Gives `list`, if there are implicit affiliations. */
  readonly implicit: (list: (each: Each) => string) => string;
  readonly affiliations: string;
  readonly emergencyGroup: Blank;
  readonly emergencyContact: Blank;
  readonly proSe: { readonly discoveryGroup: string; readonly userInfo: string };
}

export const AFFILIATIONS = 8;

/** The schemas want ProSe IDs beside a private recipient, even of a user who never goes off-network. */
export const NO_PROSE: Blanks['proSe'] = { discoveryGroup: '000000', userInfo: '000000000000' };

const lines = (...parts: string[]): string => parts.filter(Boolean).join('\n');
const leaf = (name: string, text: string): string => `<${name}>${text}</${name}>`;

/** `tag` is a name with any attributes. */
function block(tag: string, ...children: string[]): string {
  return `<${tag}>\n${lines(...children).replace(/^/gm, '  ')}\n</${tag.replace(/\s[^]*/, '')}>`;
}

const id = (tag: string, { uri, name }: Blank): string =>
  block(tag, leaf('uri-entry', uri), name ? leaf('display-name', name) : '');
const entry = (one: Blank, index: string): string => id(`entry index="${index}"`, one);
const target = (info: string, one: Blank): string => id(`entry index="1" entry-info="${info}"`, one);
// The UE initial configuration's server applies.
const server = (name: string): string => block(name, '<uri-entry/>');

/** A profile with no findings, for on-network use, in a form that the service's newest edition takes. */
export function standardProfile(service: Service, blanks: Blanks): string {
  const title = TITLES[service];
  const { user, index, organisation, implicit, affiliations } = blanks;
  const own = PARTS[service](blanks, title);
  const root = `${service}-user-profile xmlns="${NAMESPACES[service]}" xmlns:cp="${COMMON_POLICY}"
    XUI-URI="${user.uri}" user-profile-index="${index}"`;
  const settings = lines(
    leaf('Status', 'true'),
    block(
      'Common index="1"',
      block('UserAlias', `<alias-entry index="1">${user.name ?? ''}</alias-entry>`),
      id(`${title}UserID`, user),
      leaf('ParticipantType', 'first responder'),
      leaf('MissionCriticalOrganization', organisation),
      own.common,
    ),
    block(
      'OnNetwork index="1"',
      own.groups,
      leaf('MaxAffiliationsN2', affiliations),
      implicit((each) => block('ImplicitAffiliations', each(entry))),
      own.network,
    ),
  );
  const meant = meantProfile(scan(block(root, settings), { depth: Infinity, children: Infinity }), service);
  if (!meant) throw new Error(`no edition of ${service} reads the standard profile`);
  const { plain, extensions } = standardActions(meant.edition);
  const actions = block('cp:actions', ...plain, extensions.length > 0 ? block('anyExt', ...extensions) : '');
  const ruleset = block('cp:ruleset', block('cp:rule id="permissions"', '<cp:conditions/>', actions));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${block(root, settings, ruleset)}\n`;
}

type Parts = (blanks: Blanks, title: string) => Record<'common' | 'groups' | 'network', string>;

const PARTS: Readonly<Record<Service, Parts>> = {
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
