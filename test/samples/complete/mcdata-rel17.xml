<?xml version="1.0" encoding="UTF-8"?>
<mcdata-user-profile xmlns="urn:3gpp:ns:mcdata:user-profile:1.0"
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
    <MCDataUserID>
      <entry index="1">
        <uri-entry>sip:alice@example.org</uri-entry>
        <display-name xml:lang="en">Alice</display-name>
      </entry>
    </MCDataUserID>
    <MCDataUserID-KMSURI>
      <entry index="1">
        <uri-entry>https://kms.example.org</uri-entry>
      </entry>
    </MCDataUserID-KMSURI>
    <ParticipantType>first responder</ParticipantType>
    <MissionCriticalOrganization>Northside Fire &amp; Rescue</MissionCriticalOrganization>
    <FileDistribution>
      <FD-Cancel-List-Entry index="1">
        <MCData-ID>
          <entry index="1">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
          </entry>
        </MCData-ID>
        <MCData-ID-KMSURI>
          <entry index="1">
            <uri-entry>https://kms.example.org</uri-entry>
          </entry>
        </MCData-ID-KMSURI>
      </FD-Cancel-List-Entry>
    </FileDistribution>
    <TxRxControl>
      <MaxData1To1>50</MaxData1To1>
      <MaxTime1to1>PT5M</MaxTime1to1>
      <TxReleaseList>
        <entry index="1">
          <uri-entry>sip:dispatch@example.org</uri-entry>
          <display-name xml:lang="en">Dispatch</display-name>
        </entry>
      </TxReleaseList>
    </TxRxControl>
    <GroupEmergencyAlert>
      <entry index="1" entry-info="DedicatedGroup">
        <uri-entry>sip:command@example.org</uri-entry>
        <display-name xml:lang="en">Command</display-name>
      </entry>
    </GroupEmergencyAlert>
    <One-to-One-Communication>
      <One-to-One-CommunicationListEntry index="1">
        <MCData-ID>
          <entry index="1">
            <uri-entry>sip:dispatch@example.org</uri-entry>
            <display-name xml:lang="en">Dispatch</display-name>
            <anyExt>
              <IPInformation>
                <IPInformationListEntry>
                  <IPv4Address>192.0.2.7</IPv4Address>
                </IPInformationListEntry>
                <IPInformationListEntry>
                  <IPv6Address>2001:db8::7</IPv6Address>
                </IPInformationListEntry>
                <IPInformationListEntry>
                  <FQDN>dispatch.example.org</FQDN>
                </IPInformationListEntry>
              </IPInformation>
            </anyExt>
          </entry>
        </MCData-ID>
        <ProSeUserID-entry index="1">
          <DiscoveryGroupID>00A1B2</DiscoveryGroupID>
          <User-Info-ID>0A1B2C3D4E5F</User-Info-ID>
        </ProSeUserID-entry>
        <MCData-ID-KMSURI>
          <entry index="1">
            <uri-entry>https://kms.example.org</uri-entry>
          </entry>
        </MCData-ID-KMSURI>
      </One-to-One-CommunicationListEntry>
      <anyExt>
        <EmergencyCall>
          <MCDataGroupInitiation>
            <entry index="1" entry-info="DedicatedGroup">
              <uri-entry>sip:command@example.org</uri-entry>
              <display-name xml:lang="en">Command</display-name>
            </entry>
          </MCDataGroupInitiation>
          <MCDataPrivateRecipient>
            <entry index="1" entry-info="UsePreConfigured">
              <uri-entry>sip:dispatch@example.org</uri-entry>
              <display-name xml:lang="en">Dispatch</display-name>
            </entry>
            <ProSeUserID-entry index="1">
              <DiscoveryGroupID>00A1B2</DiscoveryGroupID>
              <User-Info-ID>0A1B2C3D4E5F</User-Info-ID>
            </ProSeUserID-entry>
          </MCDataPrivateRecipient>
        </EmergencyCall>
      </anyExt>
    </One-to-One-Communication>
  </Common>
  <OnNetwork index="1">
    <MCDataGroupInfo>
      <MCData-Group-ID>
        <entry index="1">
          <uri-entry>sip:fire-north@example.org</uri-entry>
          <display-name xml:lang="en">Fire North</display-name>
          <anyExt>
            <RulesForAffiliation>
              <ListOfLocationCriteria>
                <EnterSpecificArea>
                  <PolygonArea>
                    <PointCoordinateType>
                      <Longitude>466034</Longitude>
                      <Latitude>4660337</Latitude>
                    </PointCoordinateType>
                    <PointCoordinateType>
                      <Longitude>470694</Longitude>
                      <Latitude>4660337</Latitude>
                    </PointCoordinateType>
                    <PointCoordinateType>
                      <Longitude>470694</Longitude>
                      <Latitude>4669658</Latitude>
                    </PointCoordinateType>
                  </PolygonArea>
                </EnterSpecificArea>
                <ExitSpecificArea>
                  <EllipsoidArcArea>
                    <Center>
                      <PointCoordinateType>
                        <Longitude>468000</Longitude>
                        <Latitude>4665000</Latitude>
                      </PointCoordinateType>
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
                  <FunctionalAlias>sip:engine-officer@example.org</FunctionalAlias>
                </entry>
              </ListOfActiveFunctionalAliasCriteria>
            </RulesForAffiliation>
            <RulesForDeaffiliation>
              <ListOfLocationCriteria>
                <EnterSpecificArea>
                  <PolygonArea>
                    <PointCoordinateType>
                      <Longitude>466034</Longitude>
                      <Latitude>4660337</Latitude>
                    </PointCoordinateType>
                    <PointCoordinateType>
                      <Longitude>470694</Longitude>
                      <Latitude>4660337</Latitude>
                    </PointCoordinateType>
                    <PointCoordinateType>
                      <Longitude>470694</Longitude>
                      <Latitude>4669658</Latitude>
                    </PointCoordinateType>
                  </PolygonArea>
                </EnterSpecificArea>
                <ExitSpecificArea>
                  <EllipsoidArcArea>
                    <Center>
                      <PointCoordinateType>
                        <Longitude>468000</Longitude>
                        <Latitude>4665000</Latitude>
                      </PointCoordinateType>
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
                  <FunctionalAlias>sip:engine-officer@example.org</FunctionalAlias>
                </entry>
              </ListOfActiveFunctionalAliasCriteria>
            </RulesForDeaffiliation>
            <manual-deaffiliation-not-allowed-if-affiliation-rules-are-met>true</manual-deaffiliation-not-allowed-if-affiliation-rules-are-met>
          </anyExt>
        </entry>
      </MCData-Group-ID>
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
      <Group-KMSURI>
        <entry index="1">
          <uri-entry>https://kms.example.org</uri-entry>
        </entry>
      </Group-KMSURI>
      <RelativePresentationPriority>10</RelativePresentationPriority>
      <allow-store-group-comm-in-msgstore>true</allow-store-group-comm-in-msgstore>
    </MCDataGroupInfo>
    <MCDataGroupInfo>
      <MCData-Group-ID>
        <entry index="1">
          <uri-entry>sip:command@example.org</uri-entry>
          <display-name xml:lang="en">Command</display-name>
        </entry>
      </MCData-Group-ID>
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
      <Group-KMSURI>
        <entry index="1">
          <uri-entry>https://kms.example.org</uri-entry>
        </entry>
      </Group-KMSURI>
      <RelativePresentationPriority>20</RelativePresentationPriority>
      <allow-store-group-comm-in-msgstore>false</allow-store-group-comm-in-msgstore>
    </MCDataGroupInfo>
    <MaxAffiliationsN2>8</MaxAffiliationsN2>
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
    <ConversationManagement>
      <MCDataGroupHangTime>
        <MCData-Group-ID>
          <entry index="1">
            <uri-entry>sip:fire-north@example.org</uri-entry>
            <display-name xml:lang="en">Fire North</display-name>
          </entry>
        </MCData-Group-ID>
        <Hang-Time>PT30S</Hang-Time>
      </MCDataGroupHangTime>
      <DeliveredDisposition>
        <entry index="1">
          <uri-entry>sip:dispatch@example.org</uri-entry>
          <display-name xml:lang="en">Dispatch</display-name>
        </entry>
      </DeliveredDisposition>
      <ReadDisposition>
        <entry index="1">
          <uri-entry>sip:dispatch@example.org</uri-entry>
          <display-name xml:lang="en">Dispatch</display-name>
        </entry>
      </ReadDisposition>
    </ConversationManagement>
    <One-To-One-EmergencyAlert>
      <entry index="1" entry-info="LocallyDetermined">
        <uri-entry>sip:dispatch@example.org</uri-entry>
        <display-name xml:lang="en">Dispatch</display-name>
      </entry>
    </One-To-One-EmergencyAlert>
    <anyExt>
      <MCDataContentServerURI>https://content.example.org/</MCDataContentServerURI>
      <FunctionalAliasList>
        <entry index="1">
          <uri-entry>sip:engine-officer@example.org</uri-entry>
          <display-name xml:lang="en">Engine Officer</display-name>
          <anyExt>
            <LocationCriteriaForActivation>
              <EnterSpecificArea>
                <PolygonArea>
                  <PointCoordinateType>
                    <Longitude>466034</Longitude>
                    <Latitude>4660337</Latitude>
                  </PointCoordinateType>
                  <PointCoordinateType>
                    <Longitude>470694</Longitude>
                    <Latitude>4660337</Latitude>
                  </PointCoordinateType>
                  <PointCoordinateType>
                    <Longitude>470694</Longitude>
                    <Latitude>4669658</Latitude>
                  </PointCoordinateType>
                </PolygonArea>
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
              </EnterSpecificArea>
              <ExitSpecificArea>
                <EllipsoidArcArea>
                  <Center>
                    <PointCoordinateType>
                      <Longitude>468000</Longitude>
                      <Latitude>4665000</Latitude>
                    </PointCoordinateType>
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
                  <PointCoordinateType>
                    <Longitude>466034</Longitude>
                    <Latitude>4660337</Latitude>
                  </PointCoordinateType>
                  <PointCoordinateType>
                    <Longitude>470694</Longitude>
                    <Latitude>4660337</Latitude>
                  </PointCoordinateType>
                  <PointCoordinateType>
                    <Longitude>470694</Longitude>
                    <Latitude>4669658</Latitude>
                  </PointCoordinateType>
                </PolygonArea>
              </EnterSpecificArea>
              <ExitSpecificArea>
                <EllipsoidArcArea>
                  <Center>
                    <PointCoordinateType>
                      <Longitude>468000</Longitude>
                      <Latitude>4665000</Latitude>
                    </PointCoordinateType>
                  </Center>
                  <Radius>500</Radius>
                  <OffsetAngle>0</OffsetAngle>
                  <IncludedAngle>179</IncludedAngle>
                </EllipsoidArcArea>
              </ExitSpecificArea>
            </LocationCriteriaForDeactivation>
            <manual-deactivation-not-allowed-if-location-criteria-met>false</manual-deactivation-not-allowed-if-location-criteria-met>
            <MaxSimultaneousEmergencyGroupCalls>2</MaxSimultaneousEmergencyGroupCalls>
          </anyExt>
        </entry>
      </FunctionalAliasList>
      <MessageStoreHostname>store.example.org</MessageStoreHostname>
      <IncomingOne-to-OneCommunicationList>
        <One-to-One-CommunicationListEntry index="1">
          <MCData-ID>
            <entry index="1">
              <uri-entry>sip:bob@example.org</uri-entry>
              <display-name xml:lang="en">Bob</display-name>
            </entry>
          </MCData-ID>
          <MCData-ID-KMSURI>
            <entry index="1">
              <uri-entry>https://kms.example.org</uri-entry>
            </entry>
          </MCData-ID-KMSURI>
        </One-to-One-CommunicationListEntry>
      </IncomingOne-to-OneCommunicationList>
      <user-max-simultaneous-authorizations>2</user-max-simultaneous-authorizations>
    </anyExt>
  </OnNetwork>
  <OffNetwork index="1">
    <MCDataGroupInfo>
      <MCData-Group-ID>
        <entry index="1">
          <uri-entry>sip:fireground@example.org</uri-entry>
          <display-name xml:lang="en">Fireground</display-name>
        </entry>
      </MCData-Group-ID>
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
      <Group-KMSURI>
        <entry index="1">
          <uri-entry>https://kms.example.org</uri-entry>
        </entry>
      </Group-KMSURI>
      <RelativePresentationPriority>30</RelativePresentationPriority>
    </MCDataGroupInfo>
    <User-Info-Id>0A1B2C3D4E01</User-Info-Id>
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
        <allow-cancel-emergency-alert>true</allow-cancel-emergency-alert>
        <allow-cancel-emergency-alert-any-user>false</allow-cancel-emergency-alert-any-user>
        <allow-create-delete-user-alias>true</allow-create-delete-user-alias>
        <allow-create-group-broadcast-group>true</allow-create-group-broadcast-group>
        <allow-create-user-broadcast-group>true</allow-create-user-broadcast-group>
        <allow-enable-disable-UE>false</allow-enable-disable-UE>
        <allow-enable-disable-user>false</allow-enable-disable-user>
        <allow-off-network>true</allow-off-network>
        <allow-off-network-manual-switch>true</allow-off-network-manual-switch>
        <allow-presence-status>true</allow-presence-status>
        <allow-recommend-to-affiliate-other-users>false</allow-recommend-to-affiliate-other-users>
        <allow-regroup>false</allow-regroup>
        <allow-request-affiliated-groups>true</allow-request-affiliated-groups>
        <allow-request-presence>true</allow-request-presence>
        <allow-request-to-affiliate-other-users>false</allow-request-to-affiliate-other-users>
        <allow-store-comms-in-msgstore>true</allow-store-comms-in-msgstore>
        <allow-store-private-comms-in-msgstore>true</allow-store-private-comms-in-msgstore>
        <allow-transmit-data>true</allow-transmit-data>
        <anyExt>
          <allow-cancel-imminent-peril>true</allow-cancel-imminent-peril>
          <allow-cancel-private-emergency-call>true</allow-cancel-private-emergency-call>
          <allow-emergency-group-call>true</allow-emergency-group-call>
          <allow-emergency-private-call>true</allow-emergency-private-call>
          <allow-functional-alias-binding-with-group>true</allow-functional-alias-binding-with-group>
          <allow-imminent-peril-call>true</allow-imminent-peril-call>
          <allow-one-to-one-communication-from-any-user>false</allow-one-to-one-communication-from-any-user>
          <allow-query-functional-alias-other-user>false</allow-query-functional-alias-other-user>
          <allow-takeover-functional-alias-other-user>false</allow-takeover-functional-alias-other-user>
          <MCData-group-call>
            <MaxSimultaneousCallsN6>3</MaxSimultaneousCallsN6>
            <EmergencyCall>
              <MCDataGroupInitiation>
                <entry index="1" entry-info="DedicatedGroup">
                  <uri-entry>sip:command@example.org</uri-entry>
                  <display-name xml:lang="en">Command</display-name>
                </entry>
              </MCDataGroupInitiation>
            </EmergencyCall>
            <ImminentPerilCall>
              <MCDataGroupInitiation>
                <entry index="1" entry-info="UseCurrentlySelectedGroup">
                  <uri-entry>sip:fire-north@example.org</uri-entry>
                  <display-name xml:lang="en">Fire North</display-name>
                </entry>
              </MCDataGroupInitiation>
            </ImminentPerilCall>
            <EmergencyAlert>
              <entry index="1" entry-info="DedicatedGroup">
                <uri-entry>sip:command@example.org</uri-entry>
                <display-name xml:lang="en">Command</display-name>
              </entry>
            </EmergencyAlert>
            <Priority>12</Priority>
          </MCData-group-call>
        </anyExt>
      </cp:actions>
    </cp:rule>
  </cp:ruleset>
</mcdata-user-profile>
