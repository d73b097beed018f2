<?xml version="1.0" encoding="UTF-8"?>
<user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0"
    xmlns:cp="urn:ietf:params:xml:ns:common-policy"
    XUI-URI="sip:alice@example.org">
  <Status>true</Status>
  <ProfileName>day-shift</ProfileName>
  <Common index="1">
    <UserAlias>
      <alias-entry index="1" xml:lang="en">Engine 7</alias-entry>
    </UserAlias>
    <MCPTTUserID>
      <uri-entry>sip:alice@example.org</uri-entry>
      <display-name xml:lang="en">Alice</display-name>
    </MCPTTUserID>
    <MaxAffiliations>8</MaxAffiliations>
    <PrivateCall>
      <entry index="1">
        <uri-entry>sip:dispatch@example.org</uri-entry>
        <display-name xml:lang="en">Dispatch</display-name>
      </entry>
      <entry index="2">
        <uri-entry>sip:bob@example.org</uri-entry>
        <display-name xml:lang="en">Bob</display-name>
      </entry>
    </PrivateCall>
    <MCPTT-group-call>
      <MaxCalls>3</MaxCalls>
      <MaxTransmissions>2</MaxTransmissions>
      <EmergencyCall>
        <MCPTTGroupInitiation entry-info="DedicatedEmergencyGroup">
          <uri-entry>sip:command@example.org</uri-entry>
          <display-name xml:lang="en">Command</display-name>
        </MCPTTGroupInitiation>
        <Recipient>
          <entry index="1" entry-info="UsePreConfigured">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
          </entry>
        </Recipient>
      </EmergencyCall>
      <ImminentPerilCall>
        <MCPTTGroupInitiation entry-info="DedicatedImminentPerilGroup">
          <uri-entry>sip:fire-north@example.org</uri-entry>
          <display-name xml:lang="en">Fire North</display-name>
        </MCPTTGroupInitiation>
      </ImminentPerilCall>
      <EmergencyAlert>
        <Recipient>
          <entry index="1">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
          </entry>
        </Recipient>
      </EmergencyAlert>
    </MCPTT-group-call>
    <Priority>5</Priority>
    <ParticipantType>first responder</ParticipantType>
    <MissionCriticalOrganization>Northside Fire &amp; Rescue</MissionCriticalOrganization>
  </Common>
  <OnNetwork index="1">
    <MCPTTGroupInfo index="1">
      <entry index="1">
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
      </entry>
      <entry index="2">
        <uri-entry>sip:command@example.org</uri-entry>
        <display-name xml:lang="en">Command</display-name>
      </entry>
    </MCPTTGroupInfo>
    <UserInfoID>urn:example:prose:alice</UserInfoID>
    <ProSELayerID>7</ProSELayerID>
    <MaxAffiliations>8</MaxAffiliations>
    <ImplicitAffiliations index="1">
      <entry index="1">
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
      </entry>
    </ImplicitAffiliations>
  </OnNetwork>
  <OffNetwork index="1">
    <MCPTTGroupInfo index="1">
      <entry index="1">
        <uri-entry>sip:fireground@example.org</uri-entry>
        <display-name xml:lang="en">Fireground</display-name>
      </entry>
    </MCPTTGroupInfo>
  </OffNetwork>
  <cp:ruleset>
    <cp:rule id="rights">
      <cp:conditions>
        <cp:identity>
          <cp:one id="sip:alice@example.org"/>
        </cp:identity>
      </cp:conditions>
      <cp:actions>
        <allow-activate-emergency-alert>true</allow-activate-emergency-alert>
        <allow-automatic-commencement>true</allow-automatic-commencement>
        <allow-cancel-emergency-alert>true</allow-cancel-emergency-alert>
        <allow-cancel-group-emergency>true</allow-cancel-group-emergency>
        <allow-cancel-imminent-peril>true</allow-cancel-imminent-peril>
        <allow-cancel-private-emergency-call>true</allow-cancel-private-emergency-call>
        <allow-emergency-group-call>true</allow-emergency-group-call>
        <allow-emergency-private-call>true</allow-emergency-private-call>
        <allow-failure-restriction>true</allow-failure-restriction>
        <allow-force-auto-answer>false</allow-force-auto-answer>
        <allow-imminent-peril-call>true</allow-imminent-peril-call>
        <allow-imminent-peril-change>true</allow-imminent-peril-change>
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-offnetwork>true</allow-offnetwork>
        <allow-private-call>true</allow-private-call>
        <allow-private-call-floor-control-protection>true</allow-private-call-floor-control-protection>
        <allow-private-call-media-protection>true</allow-private-call-media-protection>
        <allow-private-call-to-any-user>false</allow-private-call-to-any-user>
        <allow-request-affiliated-groups>true</allow-request-affiliated-groups>
        <allow-request-to-affiliate-other-users>false</allow-request-to-affiliate-other-users>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</user-profile>
