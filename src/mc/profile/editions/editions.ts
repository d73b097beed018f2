import { packageFile } from '../../../runtime/package-file.js';
import type { Service } from '../../services.js';

export type EditionName = 'rel13-draft' | 'rel14' | 'rel16' | 'rel17' | 'rel19';

/** One release's form of a service's profile. The releases differ incompatibly under the same namespace. */
export interface Edition {
  readonly service: Service;
  readonly name: EditionName;
  readonly root: string;
  readonly schema: string;
  /** The Structure and Data Semantics clauses of TS 24.484 are this one's .1 and .7. */
  readonly clause: string;
  /** Paths that only this edition of the service has. They tell which one a document means to be. */
  readonly marks: readonly string[];
  /** Other spellings that its text or schema uses, and the name by which the tables here know each. */
  readonly spellings: ReadonlyMap<string, string>;
}

interface Particulars {
  readonly root?: string;
  readonly marks?: readonly string[];
  readonly spellings?: Readonly<Record<string, string>>;
}

function edition(service: Service, name: EditionName, clause: string, particulars: Particulars): Edition {
  const { root = `${service}-user-profile`, marks = [], spellings = {} } = particulars;
  const schema = packageFile(`schemas/${service}-${name}.xsd`);
  return { service, name, root, schema, clause, marks, spellings: new Map(Object.entries(spellings)) };
}

const REL19_MARKS = [
  'GMS-Serv-Id/uri-entry',
  'GroupKMSURI',
  'RulesForAffiliation',
  'RulesForDeaffiliation',
  'LocationCriteriaForActivation',
  'LocationCriteriaForDeactivation',
  'LocationUserProfileURI',
  'user-max-simultaneous-authorizations',
];

/** Of two editions that a document fits equally well, the earlier in this list counts. */
export const EDITIONS: readonly Edition[] = [
  edition('mcptt', 'rel13-draft', '7.4.2', {
    root: 'user-profile',
    spellings: {
      common: 'Common',
      MaxAffililations: 'MaxAffiliations',
      Participant: 'ParticipantType',
      ProSELayerId: 'ProSELayerID',
      'allow-cancel-group-emergency-call': 'allow-cancel-group-emergency',
      'allow-cancel-imminent-peril-call': 'allow-cancel-imminent-peril',
    },
  }),
  edition('mcptt', 'rel16', '8.3.2', {
    marks: [
      'GMS-Serv-Id/entry',
      'KMS-URI',
      'OffNetworkGroupServerInfo',
      'RelativePresentationPriority/Priority',
      'LocationCriteriaForAffiliation',
      'LocationCriteriaForDeAffiliation',
      'FunctionalAliasCriteriaForAffiliation',
      'FunctionalAliasCriteriaForDeAffiliation',
    ],
  }),
  edition('mcptt', 'rel19', '8.3.2', { marks: [...REL19_MARKS, 'entry/anyExt/RelativePresentationPriority'] }),
  edition('mcvideo', 'rel14', '9.3.2', {
    marks: [
      'GMS-App-Serv-Id',
      'NotifyList',
      'CatList',
      'ReceptionPriority',
      'MaxAffiliationsNc2',
      'MaxTimeSingleTransmit',
    ],
  }),
  edition('mcvideo', 'rel19', '9.3.2', {
    marks: [...REL19_MARKS, 'MCVideo-group-call', 'PrivateCall', 'MaxAffiliationsN2', 'PrivateEmergencyAlert'],
  }),
  // Rel-17 takes Rel-19's form as well as its own, so it comes second.
  edition('mcdata', 'rel19', '10.3.2', {}),
  edition('mcdata', 'rel17', '10.3.2', {
    marks: ['MCDataUserID/entry', 'MCData-Group-ID/entry', 'MCData-ID/entry'],
    spellings: {
      MaxTime1to1: 'MaxTime1To1',
      'User-Info-Id': 'User-Info-ID',
      HangTime: 'Hang-Time',
      'Group-KMSURI': 'GroupKMSURI',
      PointCoordinateType: 'Corner',
      FunctionaAlias: 'FunctionalAlias',
      'One-To-One-Communication': 'One-to-One-Communication',
      'One-to-One-EmergencyAlert': 'One-To-One-EmergencyAlert',
      'One-To-One-CommunicationListEntry': 'One-to-One-CommunicationListEntry',
      'One-to-One-Communication-ListEntry': 'One-to-One-CommunicationListEntry',
      'One-To-One-Communication-ListEntry': 'One-to-One-CommunicationListEntry',
    },
  }),
];

export function editionsOf(service: Service): Edition[] {
  return EDITIONS.filter((candidate) => candidate.service === service);
}
