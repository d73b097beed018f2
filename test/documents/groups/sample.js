import { bearer } from '../../support/client.js';
import { newUser } from '../../support/profiles.js';
import { SCOPES } from '../../support/tokens.js';

export const GROUPS = 'org.openmobilealliance.groups';
export const TYPE = { 'content-type': 'application/vnd.oma.poc.groups+xml' };
export const GROUP_SCOPE = '3gpp:mc:ptt_group_management_service';

export const memberOf = (idms, id) => bearer(idms.tokenOf(id, { scope: `${SCOPES.mcptt} ${GROUP_SCOPE}` }));

export const entry = (uri, more = '') => `<entry uri="${uri}">${more}</entry>`;

export const rule = (conditions, permission = 'gi:on-network-allow-getting-member-list', value = true) =>
  `<cp:rule id="r"><cp:conditions>${conditions}</cp:conditions><cp:actions><${permission}>${value}</${permission}></cp:actions></cp:rule>`;

export const groupXml = (id, list, rules = '') => `<?xml version="1.0" encoding="UTF-8"?>
<group xmlns="urn:oma:xml:poc:list-service" xmlns:cp="urn:ietf:params:xml:ns:common-policy"
    xmlns:gi="urn:3gpp:ns:mcpttGroupInfo:1.0">
  <list-service uri="${id}">
    <display-name>Ladder</display-name>
    <list>${list}</list>
    <cp:ruleset>${rules}</cp:ruleset>
  </list-service>
</group>
`;

/** A group of two members, with an owner and an ID of its own, and its three addresses. */
export function group(rules = () => '') {
  const [owner, member, other, id] = [newUser(), newUser(), newUser(), newUser().replace('user', 'group')];
  return {
    ...{ owner, member, other, id },
    xml: groupXml(id, entry(other) + entry(member), rules({ member, other })),
    path: `${GROUPS}/users/${owner}/ladder.xml`,
    byId: `${GROUPS}/global/byGroupID/${id}`,
    byGroup: `${GROUPS}/global/byGroup/${id}`,
  };
}
