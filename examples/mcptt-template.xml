<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0"
    xmlns:cp="urn:ietf:params:xml:ns:common-policy"
    XUI-URI="{{user}}" user-profile-index="1">
  <Name xml:lang="en">{{name}}</Name>
  <Status>{{enabled}}</Status>
  <ProfileName>Day shift</ProfileName>
  <Common index="1">
    <UserAlias>
      <alias-entry index="1" xml:lang="en">{{call sign}}</alias-entry>
    </UserAlias>
    <MCPTTUserID>
      <uri-entry>{{user}}</uri-entry>
      <display-name>{{name}}</display-name>
    </MCPTTUserID>
    <PrivateCall>
      <PrivateCallList>
        <PrivateCallURI index="1">
          <uri-entry>sip:dispatch@example.org</uri-entry>
          <display-name>Dispatch</display-name>
        </PrivateCallURI>
      </PrivateCallList>
      <EmergencyCall>
        <MCPTTPrivateRecipient>
          <entry index="1" entry-info="UsePreConfigured">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name>Dispatch</display-name>
          </entry>
          <ProSeUserID-entry index="1">
            <DiscoveryGroupID>00A1B2</DiscoveryGroupID>
            <User-Info-ID>0A1B2C3D4E5F</User-Info-ID>
          </ProSeUserID-entry>
        </MCPTTPrivateRecipient>
      </EmergencyCall>
    </PrivateCall>
    <MCPTT-group-call>
      <MaxSimultaneousCallsN6>3</MaxSimultaneousCallsN6>
      <EmergencyCall>
        <MCPTTGroupInitiation>
          <entry index="1" entry-info="DedicatedGroup">
            <uri-entry>sip:command@example.org</uri-entry>
            <display-name>Incident command</display-name>
          </entry>
        </MCPTTGroupInitiation>
      </EmergencyCall>
      <ImminentPerilCall>
        <MCPTTGroupInitiation>
          <entry index="1" entry-info="UseCurrentlySelectedGroup">
            <uri-entry>sip:command@example.org</uri-entry>
            <display-name>Incident command</display-name>
          </entry>
        </MCPTTGroupInitiation>
      </ImminentPerilCall>
      <EmergencyAlert>
        <entry index="1" entry-info="DedicatedGroup">
          <uri-entry>sip:command@example.org</uri-entry>
          <display-name>Incident command</display-name>
        </entry>
      </EmergencyAlert>
      <Priority>12</Priority>
    </MCPTT-group-call>
    <ParticipantType>first responder</ParticipantType>
    <MissionCriticalOrganization>{{organisation}}</MissionCriticalOrganization>
  </Common>
  <OffNetwork index="1">
    <MCPTTGroupInfo>
      <entry index="1">
        <uri-entry>sip:fireground@example.org</uri-entry>
        <display-name>Fireground</display-name>
      </entry>
    </MCPTTGroupInfo>
    <User-Info-ID>{{prose id}}</User-Info-ID>
    <anyExt>
      <OffNetworkGroupServerInfo>
        <GMS-Serv-Id>
          <entry index="1">
            <uri-entry>sip:gms@example.org</uri-entry>
          </entry>
        </GMS-Serv-Id>
        <IDMS-token-endpoint>
          <entry index="1">
            <uri-entry>https://idms.example.org/token</uri-entry>
          </entry>
        </IDMS-token-endpoint>
        <KMS-URI>
          <entry index="1">
            <uri-entry>https://kms.example.org</uri-entry>
          </entry>
        </KMS-URI>
        <anyExt>
          <RelativePresentationPriority>
            <Priority>10</Priority>
          </RelativePresentationPriority>
        </anyExt>
      </OffNetworkGroupServerInfo>
    </anyExt>
  </OffNetwork>
  <OnNetwork index="1">
    <MCPTTGroupInfo>
      {{#groups}}
      <entry index="{{@index}}">
        <uri-entry>sip:{{.}}@example.org</uri-entry>
        <display-name>{{.group names}}</display-name>
      </entry>
      {{/groups}}
    </MCPTTGroupInfo>
    <MaxAffiliationsN2>8</MaxAffiliationsN2>
    <ImplicitAffiliations>
      <entry index="1">
        <uri-entry>sip:command@example.org</uri-entry>
        <display-name>Incident command</display-name>
      </entry>
    </ImplicitAffiliations>
    <MaxSimultaneousTransmissionsN7>2</MaxSimultaneousTransmissionsN7>
    <PrivateEmergencyAlert>
      <entry index="1" entry-info="UsePreConfigured">
        <uri-entry>sip:dispatch@example.org</uri-entry>
        <display-name>Dispatch</display-name>
      </entry>
    </PrivateEmergencyAlert>
    <anyExt>
      {{! Servers and priorities are matched to groups by position, so each list runs over the groups. }}
      <GroupServerInfo>
        <GMS-Serv-Id>
          {{#groups}}
          <entry index="{{@index}}">
            <uri-entry>sip:gms@example.org</uri-entry>
          </entry>
          {{/groups}}
        </GMS-Serv-Id>
        <IDMS-token-endpoint>
          {{#groups}}
          <entry index="{{@index}}">
            <uri-entry>https://idms.example.org/token</uri-entry>
          </entry>
          {{/groups}}
        </IDMS-token-endpoint>
        <KMS-URI>
          {{#groups}}
          <entry index="{{@index}}">
            <uri-entry>https://kms.example.org</uri-entry>
          </entry>
          {{/groups}}
        </KMS-URI>
        <anyExt>
          <RelativePresentationPriority>
            {{#groups}}
            <Priority>{{@index}}</Priority>
            {{/groups}}
          </RelativePresentationPriority>
        </anyExt>
      </GroupServerInfo>
    </anyExt>
  </OnNetwork>
  <cp:ruleset>
    <cp:rule id="rights">
      <cp:conditions/>
      <cp:actions>
        <allow-presence-status>true</allow-presence-status>
        <allow-create-delete-user-alias>false</allow-create-delete-user-alias>
        <allow-private-call>true</allow-private-call>
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-automatic-commencement>true</allow-automatic-commencement>
        <allow-force-auto-answer>false</allow-force-auto-answer>
        <allow-emergency-group-call>true</allow-emergency-group-call>
        <allow-emergency-private-call>true</allow-emergency-private-call>
        <allow-cancel-group-emergency>{{officer}}</allow-cancel-group-emergency>
        <allow-imminent-peril-call>true</allow-imminent-peril-call>
        <allow-activate-emergency-alert>true</allow-activate-emergency-alert>
        <allow-cancel-emergency-alert>true</allow-cancel-emergency-alert>
        <allow-offnetwork>true</allow-offnetwork>
        <allow-regroup>false</allow-regroup>
        <allow-private-call-participation>true</allow-private-call-participation>
        <anyExt>
          <allow-request-first-to-answer-call>true</allow-request-first-to-answer-call>
          <allow-location-info-when-talking>true</allow-location-info-when-talking>
        </anyExt>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcptt-user-profile>
