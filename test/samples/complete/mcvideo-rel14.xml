<?xml version="1.0" encoding="UTF-8"?>
<mcvideo-user-profile xmlns="urn:3gpp:ns:mcvideo:user-profile:1.0"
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
    <MCVideoUserID>
      <uri-entry>sip:alice@example.org</uri-entry>
      <display-name xml:lang="en">Alice</display-name>
    </MCVideoUserID>
    <ParticipantType>first responder</ParticipantType>
    <MissionCriticalOrganization>Northside Fire &amp; Rescue</MissionCriticalOrganization>
    <NotifyList>
      <entry index="1">
        <uri-entry>sip:dispatch@example.org</uri-entry>
        <display-name xml:lang="en">Dispatch</display-name>
      </entry>
    </NotifyList>
    <CatList>
      <catentry>incident</catentry>
      <catentry>training</catentry>
    </CatList>
    <ReceptionPriority>40</ReceptionPriority>
  </Common>
  <OnNetwork index="1">
    <MCVideoGroupInfo>
      <MCVideo-Group-ID>
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
      </MCVideo-Group-ID>
      <GMS-App-Serv-Id>
        <entry index="1">
          <uri-entry>sip:gms@example.org</uri-entry>
        </entry>
      </GMS-App-Serv-Id>
      <IdMS-Token-Endpoint>
        <entry index="1">
          <uri-entry>https://idms.example.org/token</uri-entry>
        </entry>
      </IdMS-Token-Endpoint>
      <RelativePresentationPriority>10</RelativePresentationPriority>
    </MCVideoGroupInfo>
    <MCVideoGroupInfo>
      <MCVideo-Group-ID>
        <uri-entry>sip:command@example.org</uri-entry>
        <display-name xml:lang="en">Command</display-name>
      </MCVideo-Group-ID>
      <GMS-App-Serv-Id>
        <entry index="1">
          <uri-entry>sip:gms@example.org</uri-entry>
        </entry>
      </GMS-App-Serv-Id>
      <IdMS-Token-Endpoint>
        <entry index="1">
          <uri-entry>https://idms.example.org/token</uri-entry>
        </entry>
      </IdMS-Token-Endpoint>
      <RelativePresentationPriority>20</RelativePresentationPriority>
    </MCVideoGroupInfo>
    <MaxAffiliationsNc2>8</MaxAffiliationsNc2>
    <ImplicitAffiliations index="1">
      <entry index="1">
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
      </entry>
    </ImplicitAffiliations>
    <PresenceStatus>
      <entry index="1">
        <uri-entry>sip:bob@example.org</uri-entry>
        <display-name xml:lang="en">Bob</display-name>
      </entry>
    </PresenceStatus>
    <RemoteGroupChange>
      <entry index="1">
        <uri-entry>sip:bob@example.org</uri-entry>
        <display-name xml:lang="en">Bob</display-name>
      </entry>
    </RemoteGroupChange>
    <DeletionPeriod>48</DeletionPeriod>
    <MaxSimultaneousVideoStreams>4</MaxSimultaneousVideoStreams>
    <MandatoryReceiveGroups>
      <entry index="1">
        <uri-entry>sip:command@example.org</uri-entry>
        <display-name xml:lang="en">Command</display-name>
      </entry>
    </MandatoryReceiveGroups>
    <MaxTimeSingleTransmit>600</MaxTimeSingleTransmit>
  </OnNetwork>
  <OffNetwork index="1">
    <MCVideoGroupInfo>
      <MCVideo-Group-ID>
        <uri-entry>sip:fireground@example.org</uri-entry>
        <display-name xml:lang="en">Fireground</display-name>
      </MCVideo-Group-ID>
      <GMS-App-Serv-Id>
        <entry index="1">
          <uri-entry>sip:gms@example.org</uri-entry>
        </entry>
      </GMS-App-Serv-Id>
      <IdMS-Token-Endpoint>
        <entry index="1">
          <uri-entry>https://idms.example.org/token</uri-entry>
        </entry>
      </IdMS-Token-Endpoint>
      <RelativePresentationPriority>30</RelativePresentationPriority>
    </MCVideoGroupInfo>
    <User-Info-ID>0A1B2C3D4E01</User-Info-ID>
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
        <allow-auto-recv>true</allow-auto-recv>
        <allow-auto-recv-emergency>true</allow-auto-recv-emergency>
        <allow-auto-recv-imminent-peril>true</allow-auto-recv-imminent-peril>
        <allow-auto-send-notify>true</allow-auto-send-notify>
        <allow-automatic-commencement>true</allow-automatic-commencement>
        <allow-camera-control>true</allow-camera-control>
        <allow-cancel-emergency-alert>true</allow-cancel-emergency-alert>
        <allow-cancel-emergency-alert-any-user>false</allow-cancel-emergency-alert-any-user>
        <allow-cancel-group-emergency>true</allow-cancel-group-emergency>
        <allow-cancel-imminent-peril>true</allow-cancel-imminent-peril>
        <allow-create-delete-user-alias>true</allow-create-delete-user-alias>
        <allow-create-group-broadcast-group>true</allow-create-group-broadcast-group>
        <allow-create-user-broadcast-group>true</allow-create-user-broadcast-group>
        <allow-display-remote-ue>true</allow-display-remote-ue>
        <allow-emergency-group-call>true</allow-emergency-group-call>
        <allow-emergency-private-call>true</allow-emergency-private-call>
        <allow-enable-disable-UE>false</allow-enable-disable-UE>
        <allow-enable-disable-user>false</allow-enable-disable-user>
        <allow-failure-restriction>true</allow-failure-restriction>
        <allow-imminent-peril-call>true</allow-imminent-peril-call>
        <allow-imminent-peril-change>true</allow-imminent-peril-change>
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-modify-video>true</allow-modify-video>
        <allow-off-network>true</allow-off-network>
        <allow-off-network-group-call-change-to-emergency>true</allow-off-network-group-call-change-to-emergency>
        <allow-off-network-manual-switch>true</allow-off-network-manual-switch>
        <allow-override-group-call>true</allow-override-group-call>
        <allow-presence-status>true</allow-presence-status>
        <allow-private-call>true</allow-private-call>
        <allow-push-video>true</allow-push-video>
        <allow-recommend-to-affiliate-other-users>false</allow-recommend-to-affiliate-other-users>
        <allow-regroup>false</allow-regroup>
        <allow-remote-camera>true</allow-remote-camera>
        <allow-remote-control>true</allow-remote-control>
        <allow-renegotiate-codec>true</allow-renegotiate-codec>
        <allow-request-affiliated-groups>true</allow-request-affiliated-groups>
        <allow-request-override>true</allow-request-override>
        <allow-request-presence>true</allow-request-presence>
        <allow-request-to-affiliate-other-users>false</allow-request-to-affiliate-other-users>
        <allow-select-override>true</allow-select-override>
        <allow-unlimited-video-streams>false</allow-unlimited-video-streams>
        <anyExt>
          <allow-request-locally-initiated-ambient-viewing>true</allow-request-locally-initiated-ambient-viewing>
          <allow-request-remote-initiated-ambient-viewing>true</allow-request-remote-initiated-ambient-viewing>
        </anyExt>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcvideo-user-profile>
