<?xml version="1.0" encoding="UTF-8"?>
<mcptt-user-profile xmlns="urn:3gpp:mcptt:user-profile:1.0"
    xmlns:cp="urn:ietf:params:xml:ns:common-policy"
    XUI-URI="sip:alice@example.org" user-profile-index="1">
  <Name xml:lang="en">Engine 7 officer</Name>
  <Status>true</Status>
  <ProfileName>Day shift</ProfileName>
  <Pre-selected-indication/>
  <Common index="1">
    <UserAlias>
      <alias-entry index="1" xml:lang="en">Engine 7</alias-entry>
    </UserAlias>
    <MCPTTUserID>
      <uri-entry>sip:alice@example.org</uri-entry>
      <display-name xml:lang="en">Alice</display-name>
    </MCPTTUserID>
    <PrivateCall>
      <PrivateCallList>
        <PrivateCallURI index="1">
          <uri-entry>sip:dispatch@example.org</uri-entry>
          <display-name xml:lang="en">Dispatch</display-name>
          <anyExt>
            <PrivateCallKMSURI>
              <PrivateCallKMSURI>
                <uri-entry>https://kms.example.org</uri-entry>
              </PrivateCallKMSURI>
            </PrivateCallKMSURI>
          </anyExt>
        </PrivateCallURI>
        <PrivateCallProSeUser index="2">
          <DiscoveryGroupID>00A1B2</DiscoveryGroupID>
          <User-Info-ID>0A1B2C3D4E5F</User-Info-ID>
        </PrivateCallProSeUser>
        <anyExt>
          <PrivateCallKMSURI>
            <PrivateCallKMSURI>
              <uri-entry>https://kms.example.org</uri-entry>
            </PrivateCallKMSURI>
          </PrivateCallKMSURI>
        </anyExt>
      </PrivateCallList>
      <EmergencyCall>
        <MCPTTPrivateRecipient>
          <entry index="1" entry-info="UsePreConfigured">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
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
            <display-name xml:lang="en">Command</display-name>
          </entry>
        </MCPTTGroupInitiation>
      </EmergencyCall>
      <ImminentPerilCall>
        <MCPTTGroupInitiation>
          <entry index="1" entry-info="UseCurrentlySelectedGroup">
            <uri-entry>sip:fire-north@example.org</uri-entry>
            <display-name xml:lang="en">Fire North</display-name>
          </entry>
        </MCPTTGroupInitiation>
      </ImminentPerilCall>
      <EmergencyAlert>
        <entry index="1" entry-info="DedicatedGroup">
          <uri-entry>sip:command@example.org</uri-entry>
          <display-name xml:lang="en">Command</display-name>
        </entry>
      </EmergencyAlert>
      <Priority>12</Priority>
    </MCPTT-group-call>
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
    <MaxAffiliationsN2>8</MaxAffiliationsN2>
    <ImplicitAffiliations index="1">
      <entry index="1">
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
      </entry>
    </ImplicitAffiliations>
    <MaxSimultaneousTransmissionsN7>2</MaxSimultaneousTransmissionsN7>
    <PrivateEmergencyAlert>
      <entry index="1" entry-info="LocallyDetermined">
        <uri-entry>sip:dispatch@example.org</uri-entry>
        <display-name xml:lang="en">Dispatch</display-name>
      </entry>
    </PrivateEmergencyAlert>
    <anyExt>
      <RemoteGroupSelectionURIList>
        <entry index="1">
          <uri-entry>sip:bob@example.org</uri-entry>
          <display-name xml:lang="en">Bob</display-name>
        </entry>
      </RemoteGroupSelectionURIList>
      <GroupServerInfo>
        <GMS-Serv-Id>
          <entry index="1">
            <uri-entry>sip:gms@example.org</uri-entry>
          </entry>
          <entry index="2">
            <uri-entry>sip:gms@example.org</uri-entry>
          </entry>
        </GMS-Serv-Id>
        <IDMS-token-endpoint>
          <entry index="1">
            <uri-entry>https://idms.example.org/token</uri-entry>
          </entry>
          <entry index="2">
            <uri-entry>https://idms.example.org/token</uri-entry>
          </entry>
        </IDMS-token-endpoint>
        <KMS-URI>
          <entry index="1">
            <uri-entry>https://kms.example.org</uri-entry>
          </entry>
          <entry index="2">
            <uri-entry>https://kms.example.org</uri-entry>
          </entry>
        </KMS-URI>
        <anyExt>
          <RelativePresentationPriority>10</RelativePresentationPriority>
          <RelativePresentationPriority>20</RelativePresentationPriority>
        </anyExt>
      </GroupServerInfo>
    </anyExt>
  </OnNetwork>
  <OffNetwork index="1">
    <MCPTTGroupInfo index="1">
      <entry index="1">
        <uri-entry>sip:fireground@example.org</uri-entry>
        <display-name xml:lang="en">Fireground</display-name>
      </entry>
    </MCPTTGroupInfo>
    <User-Info-ID>0A1B2C3D4E01</User-Info-ID>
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
          <RelativePresentationPriority>10</RelativePresentationPriority>
        </anyExt>
      </OffNetworkGroupServerInfo>
    </anyExt>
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
        <allow-create-delete-user-alias>true</allow-create-delete-user-alias>
        <allow-create-group-broadcast-group>true</allow-create-group-broadcast-group>
        <allow-create-user-broadcast-group>true</allow-create-user-broadcast-group>
        <allow-emergency-group-call>true</allow-emergency-group-call>
        <allow-emergency-private-call>true</allow-emergency-private-call>
        <allow-enable-disable-UE>false</allow-enable-disable-UE>
        <allow-enable-disable-user>false</allow-enable-disable-user>
        <allow-failure-restriction>true</allow-failure-restriction>
        <allow-force-auto-answer>false</allow-force-auto-answer>
        <allow-imminent-peril-call>true</allow-imminent-peril-call>
        <allow-imminent-peril-change>true</allow-imminent-peril-change>
        <allow-listen-both-overriding-and-overridden>true</allow-listen-both-overriding-and-overridden>
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-manual-off-network-switch>true</allow-manual-off-network-switch>
        <allow-off-network-group-call-change-to-emergency>true</allow-off-network-group-call-change-to-emergency>
        <allow-offnetwork>true</allow-offnetwork>
        <allow-override-of-transmission>true</allow-override-of-transmission>
        <allow-presence-status>true</allow-presence-status>
        <allow-private-call>true</allow-private-call>
        <allow-private-call-floor-control-protection>true</allow-private-call-floor-control-protection>
        <allow-private-call-media-protection>true</allow-private-call-media-protection>
        <allow-private-call-participation>true</allow-private-call-participation>
        <allow-private-call-to-any-user>false</allow-private-call-to-any-user>
        <allow-query-availability-for-private-calls>true</allow-query-availability-for-private-calls>
        <allow-recommend-to-affiliate-other-users>false</allow-recommend-to-affiliate-other-users>
        <allow-regroup>false</allow-regroup>
        <allow-request-affiliated-groups>true</allow-request-affiliated-groups>
        <allow-request-presence>true</allow-request-presence>
        <allow-request-to-affiliate-other-users>false</allow-request-to-affiliate-other-users>
        <allow-revoke-transmit>true</allow-revoke-transmit>
        <allow-transmit-during-override>true</allow-transmit-during-override>
        <anyExt>
          <allow-cancel-private-call-call-back>true</allow-cancel-private-call-call-back>
          <allow-request-first-to-answer-call>true</allow-request-first-to-answer-call>
          <allow-request-locally-initiated-ambient-listening>true</allow-request-locally-initiated-ambient-listening>
          <allow-request-private-call-call-back>true</allow-request-private-call-call-back>
          <allow-request-remote-init-group-call>true</allow-request-remote-init-group-call>
          <allow-request-remote-init-private-call>true</allow-request-remote-init-private-call>
          <allow-request-remote-initiated-ambient-listening>true</allow-request-remote-initiated-ambient-listening>
        </anyExt>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcptt-user-profile>
