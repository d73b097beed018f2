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
    <PrivateCall>
      <PrivateCallList>
        <PrivateCallOnNetwork>
          <PrivateCallURI index="1">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
          </PrivateCallURI>
          <PrivateCallKMSURI>
            <PrivateCallKMSURI>
              <uri-entry>https://kms.example.org</uri-entry>
            </PrivateCallKMSURI>
          </PrivateCallKMSURI>
        </PrivateCallOnNetwork>
        <PrivateCallOffNetwork>
          <PrivateCallProSeUser index="1">
            <DiscoveryGroupID>00A1B2</DiscoveryGroupID>
            <User-Info-ID>0A1B2C3D4E5F</User-Info-ID>
          </PrivateCallProSeUser>
          <PrivateCallKMSURI>
            <PrivateCallKMSURI>
              <uri-entry>https://kms.example.org</uri-entry>
            </PrivateCallKMSURI>
          </PrivateCallKMSURI>
        </PrivateCallOffNetwork>
      </PrivateCallList>
      <EmergencyCall>
        <MCVideoPrivateRecipient>
          <entry index="1" entry-info="UsePreConfigured">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
          </entry>
          <ProSeUserID-entry index="1">
            <DiscoveryGroupID>00A1B2</DiscoveryGroupID>
            <User-Info-ID>0A1B2C3D4E5F</User-Info-ID>
          </ProSeUserID-entry>
        </MCVideoPrivateRecipient>
      </EmergencyCall>
    </PrivateCall>
    <MCVideo-group-call>
      <MaxSimultaneousCallsN6>3</MaxSimultaneousCallsN6>
      <EmergencyCall>
        <MCVideoGroupInitiation>
          <entry index="1" entry-info="DedicatedGroup">
            <uri-entry>sip:command@example.org</uri-entry>
            <display-name xml:lang="en">Command</display-name>
          </entry>
        </MCVideoGroupInitiation>
      </EmergencyCall>
      <ImminentPerilCall>
        <MCVideoGroupInitiation>
          <entry index="1" entry-info="UseCurrentlySelectedGroup">
            <uri-entry>sip:fire-north@example.org</uri-entry>
            <display-name xml:lang="en">Fire North</display-name>
          </entry>
        </MCVideoGroupInitiation>
      </ImminentPerilCall>
      <EmergencyAlert>
        <entry index="1" entry-info="DedicatedGroup">
          <uri-entry>sip:command@example.org</uri-entry>
          <display-name xml:lang="en">Command</display-name>
        </entry>
      </EmergencyAlert>
      <Priority>12</Priority>
    </MCVideo-group-call>
    <ParticipantType>first responder</ParticipantType>
    <MissionCriticalOrganization>Northside Fire &amp; Rescue</MissionCriticalOrganization>
  </Common>
  <OnNetwork index="1">
    <MCVideoGroupInfo>
      <MCVideo-Group-ID>
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
        <anyExt>
          <RulesForAffiliation>
            <ListOfLocationCriteria>
              <EnterSpecificArea>
                <PolygonArea>
                  <Corner>
                    <Longitude>466034</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4669658</Latitude>
                  </Corner>
                </PolygonArea>
              </EnterSpecificArea>
              <ExitSpecificArea>
                <EllipsoidArcArea>
                  <Center>
                    <Longitude>468000</Longitude>
                    <Latitude>4665000</Latitude>
                  </Center>
                  <Radius>500</Radius>
                  <OffsetAngle>0</OffsetAngle>
                  <IncludedAngle>179</IncludedAngle>
                </EllipsoidArcArea>
              </ExitSpecificArea>
            </ListOfLocationCriteria>
            <ListOfActiveFunctionalAliasCriteria>
              <entry index="1">
                <uri-entry>sip:engine-officer@example.org</uri-entry>
              </entry>
            </ListOfActiveFunctionalAliasCriteria>
          </RulesForAffiliation>
          <RulesForDeaffiliation>
            <ListOfLocationCriteria>
              <EnterSpecificArea>
                <PolygonArea>
                  <Corner>
                    <Longitude>466034</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4669658</Latitude>
                  </Corner>
                </PolygonArea>
              </EnterSpecificArea>
              <ExitSpecificArea>
                <EllipsoidArcArea>
                  <Center>
                    <Longitude>468000</Longitude>
                    <Latitude>4665000</Latitude>
                  </Center>
                  <Radius>500</Radius>
                  <OffsetAngle>0</OffsetAngle>
                  <IncludedAngle>179</IncludedAngle>
                </EllipsoidArcArea>
              </ExitSpecificArea>
            </ListOfLocationCriteria>
            <ListOfActiveFunctionalAliasCriteria>
              <entry index="1">
                <uri-entry>sip:engine-officer@example.org</uri-entry>
              </entry>
            </ListOfActiveFunctionalAliasCriteria>
          </RulesForDeaffiliation>
          <manual-deaffiliation-not-allowed-if-affiliation-rules-are-met>true</manual-deaffiliation-not-allowed-if-affiliation-rules-are-met>
        </anyExt>
      </MCVideo-Group-ID>
      <GMS-Serv-Id>
        <uri-entry>sip:gms@example.org</uri-entry>
      </GMS-Serv-Id>
      <IdMS-Token-Endpoint>
        <uri-entry>https://idms.example.org/token</uri-entry>
      </IdMS-Token-Endpoint>
      <RelativePresentationPriority>10</RelativePresentationPriority>
      <GroupKMSURI>
        <uri-entry>https://kms.example.org</uri-entry>
      </GroupKMSURI>
    </MCVideoGroupInfo>
    <MCVideoGroupInfo>
      <MCVideo-Group-ID>
        <uri-entry>sip:command@example.org</uri-entry>
        <display-name xml:lang="en">Command</display-name>
      </MCVideo-Group-ID>
      <GMS-Serv-Id>
        <uri-entry>sip:gms@example.org</uri-entry>
      </GMS-Serv-Id>
      <IdMS-Token-Endpoint>
        <uri-entry>https://idms.example.org/token</uri-entry>
      </IdMS-Token-Endpoint>
      <RelativePresentationPriority>20</RelativePresentationPriority>
      <GroupKMSURI>
        <uri-entry>https://kms.example.org</uri-entry>
      </GroupKMSURI>
    </MCVideoGroupInfo>
    <MaxAffiliationsN2>8</MaxAffiliationsN2>
    <ImplicitAffiliations index="1">
      <entry index="1">
        <uri-entry>sip:fire-north@example.org</uri-entry>
        <display-name xml:lang="en">Fire North</display-name>
      </entry>
    </ImplicitAffiliations>
    <MaxSimultaneousVideoStreams>4</MaxSimultaneousVideoStreams>
    <PrivateEmergencyAlert>
      <entry index="1" entry-info="LocallyDetermined">
        <uri-entry>sip:dispatch@example.org</uri-entry>
        <display-name xml:lang="en">Dispatch</display-name>
      </entry>
    </PrivateEmergencyAlert>
    <RemoteGroupSelectionURIList>
      <entry index="1">
        <uri-entry>sip:bob@example.org</uri-entry>
        <display-name xml:lang="en">Bob</display-name>
      </entry>
    </RemoteGroupSelectionURIList>
    <anyExt>
      <FunctionalAliasList>
        <entry index="1">
          <uri-entry>sip:engine-officer@example.org</uri-entry>
          <display-name xml:lang="en">Engine Officer</display-name>
          <anyExt>
            <LocationCriteriaForActivation>
              <EnterSpecificArea>
                <PolygonArea>
                  <Corner>
                    <Longitude>466034</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4669658</Latitude>
                  </Corner>
                  <anyExt>
                    <Speed>
                      <MinimumSpeed>0</MinimumSpeed>
                      <MaximumSpeed>120</MaximumSpeed>
                    </Speed>
                    <Heading>
                      <MinimumHeading>10</MinimumHeading>
                      <MaximumHeading>170</MaximumHeading>
                    </Heading>
                  </anyExt>
                </PolygonArea>
              </EnterSpecificArea>
              <ExitSpecificArea>
                <EllipsoidArcArea>
                  <Center>
                    <Longitude>468000</Longitude>
                    <Latitude>4665000</Latitude>
                  </Center>
                  <Radius>500</Radius>
                  <OffsetAngle>0</OffsetAngle>
                  <IncludedAngle>179</IncludedAngle>
                </EllipsoidArcArea>
              </ExitSpecificArea>
            </LocationCriteriaForActivation>
            <LocationCriteriaForDeactivation>
              <EnterSpecificArea>
                <PolygonArea>
                  <Corner>
                    <Longitude>466034</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4660337</Latitude>
                  </Corner>
                  <Corner>
                    <Longitude>470694</Longitude>
                    <Latitude>4669658</Latitude>
                  </Corner>
                </PolygonArea>
              </EnterSpecificArea>
              <ExitSpecificArea>
                <EllipsoidArcArea>
                  <Center>
                    <Longitude>468000</Longitude>
                    <Latitude>4665000</Latitude>
                  </Center>
                  <Radius>500</Radius>
                  <OffsetAngle>0</OffsetAngle>
                  <IncludedAngle>179</IncludedAngle>
                </EllipsoidArcArea>
              </ExitSpecificArea>
            </LocationCriteriaForDeactivation>
            <manual-deactivation-not-allowed-if-location-criteria-met>false</manual-deactivation-not-allowed-if-location-criteria-met>
            <MaxSimultaneousEmergencyGroupCalls>2</MaxSimultaneousEmergencyGroupCalls>
            <ListOfAllowedFAsToCall>
              <entry index="1">
                <uri-entry>sip:duty-officer@example.org</uri-entry>
                <display-name xml:lang="en">Duty Officer</display-name>
              </entry>
            </ListOfAllowedFAsToCall>
            <ListOfAllowedFAsToBeCalledFrom>
              <entry index="1">
                <uri-entry>sip:duty-officer@example.org</uri-entry>
                <display-name xml:lang="en">Duty Officer</display-name>
              </entry>
            </ListOfAllowedFAsToBeCalledFrom>
          </anyExt>
        </entry>
      </FunctionalAliasList>
      <IncomingPrivateCallList>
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
        <anyExt>
          <PrivateCallKMSURI>
            <PrivateCallKMSURI>
              <uri-entry>https://kms.example.org</uri-entry>
            </PrivateCallKMSURI>
          </PrivateCallKMSURI>
        </anyExt>
      </IncomingPrivateCallList>
      <user-max-simultaneous-authorizations>2</user-max-simultaneous-authorizations>
      <LocationUserProfileURI>https://cms.example.org/location/alice.xml</LocationUserProfileURI>
      <MigratablePartnerMCVideoSystemInfo>
        <PartnerMCVideoSystemId>sip:partner.example.net</PartnerMCVideoSystemId>
        <mcptt-UE-initial-configuration xmlns="urn:3gpp:mcptt:mcpttUEinitConfig:1.0" domain="partner.example.net">
          <name>Partner system</name>
        </mcptt-UE-initial-configuration>
      </MigratablePartnerMCVideoSystemInfo>
    </anyExt>
  </OnNetwork>
  <OffNetwork index="1">
    <MCVideoGroupInfo>
      <MCVideo-Group-ID>
        <uri-entry>sip:fireground@example.org</uri-entry>
        <display-name xml:lang="en">Fireground</display-name>
      </MCVideo-Group-ID>
      <GMS-Serv-Id>
        <uri-entry>sip:gms@example.org</uri-entry>
      </GMS-Serv-Id>
      <IdMS-Token-Endpoint>
        <uri-entry>https://idms.example.org/token</uri-entry>
      </IdMS-Token-Endpoint>
      <RelativePresentationPriority>30</RelativePresentationPriority>
      <GroupKMSURI>
        <uri-entry>https://kms.example.org</uri-entry>
      </GroupKMSURI>
    </MCVideoGroupInfo>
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
        <allow-manual-commencement>true</allow-manual-commencement>
        <allow-manual-off-network-switch>true</allow-manual-off-network-switch>
        <allow-off-network-group-call-change-to-emergency>true</allow-off-network-group-call-change-to-emergency>
        <allow-offnetwork>true</allow-offnetwork>
        <allow-presence-status>true</allow-presence-status>
        <allow-private-call>true</allow-private-call>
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
        <anyExt>
          <allow-activate-adhoc-group-emergency-alert>true</allow-activate-adhoc-group-emergency-alert>
          <allow-adhoc-group-call>true</allow-adhoc-group-call>
          <allow-adhoc-group-call-participation>true</allow-adhoc-group-call-participation>
          <allow-cancel-adhoc-group-emergency-alert>true</allow-cancel-adhoc-group-emergency-alert>
          <allow-emergency-adhoc-group-call>true</allow-emergency-adhoc-group-call>
          <allow-functional-alias-binding-with-group>true</allow-functional-alias-binding-with-group>
          <allow-imminent-peril-adhoc-group-call>true</allow-imminent-peril-adhoc-group-call>
          <allow-query-functional-alias-other-user>false</allow-query-functional-alias-other-user>
          <allow-request-locally-initiated-ambient-viewing>true</allow-request-locally-initiated-ambient-viewing>
          <allow-request-remote-initiated-ambient-viewing>true</allow-request-remote-initiated-ambient-viewing>
          <allow-takeover-functional-alias-other-user>false</allow-takeover-functional-alias-other-user>
          <allow-to-modify-adhoc-group-call-participants-info>true</allow-to-modify-adhoc-group-call-participants-info>
          <allow-to-receive-private-call-from-any-user>false</allow-to-receive-private-call-from-any-user>
          <allow-to-recv-adhoc-group-call-participants-info>true</allow-to-recv-adhoc-group-call-participants-info>
          <allow-to-recv-adhoc-group-emergency-alert-participants-info>true</allow-to-recv-adhoc-group-emergency-alert-participants-info>
          <allow-to-setup-adhoc-group-call-using-emergency-alert-adhoc-group>true</allow-to-setup-adhoc-group-call-using-emergency-alert-adhoc-group>
        </anyExt>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcvideo-user-profile>
