// What a client's start-up depends on in each kind of document.
import {
  ON_NETWORK,
  RESOURCE_PRIORITIES,
  resourcePriorities,
} from '../../mc/configuration/check/resource-priorities.js';
import { rootOf, XCAP_ROOTS, type RootName } from '../../mc/configuration/xcap-roots.js';
import { listsUser } from '../../mc/group/members.js';
import { userKey } from '../../mc/identity.js';
import { meantProfile } from '../../mc/profile/model/meant.js';
import { attributeToken, toBoolean } from '../../mc/profile/model/profile.js';
import { summarize } from '../../mc/profile/model/summary.js';
import type { Service } from '../../mc/services.js';
import { normalizeXui } from '../../xcap/address.js';
import { elementsAt, tokenAt } from '../../xml/path.js';
import { childrenNamed } from '../../xml/tree.js';
import { scanStored } from '../trees.js';
import type { Judged } from './profile-tasks.js';

export interface InitialFacts {
  readonly roots: ReadonlyMap<RootName, string | undefined>;
  /** As written; empty where an attribute is missing. */
  readonly defaultProfile: { readonly user: string; readonly index: string } | undefined;
}

export interface ServiceFacts {
  readonly missingPriorities: readonly string[];
  readonly protectsSignalling: boolean;
}

export interface ProfileFacts {
  readonly service: Service;
  readonly index: string | undefined;
  readonly organisation: string | undefined;
  readonly hasOrganisation: boolean;
  readonly isDisabled: boolean;
  readonly hasUserIdInEntry: boolean;
  readonly rulesets: number;
  /** Normalised: all that it names, and those that an emergency call or alert goes to. */
  readonly groups: readonly string[];
  readonly emergencyGroups: readonly string[];
}

interface Membership {
  readonly body: Uint8Array;
  readonly user: string;
  readonly service: Service;
  readonly phoneDomains: readonly string[];
}

export const PROTECTIONS = ['confidentiality-protection', 'integrity-protection'];

export const startupTasks = {
  initialFacts(body: Uint8Array): InitialFacts {
    const root = scanStored(body);
    const [named] = childrenNamed(root, 'Default-user-profile');
    return {
      roots: new Map(XCAP_ROOTS.map((name) => [name, rootOf(root, name)])),
      defaultProfile: named && {
        user: attributeToken(named, 'User-ID') ?? '',
        index: attributeToken(named, 'user-profile-index') ?? '',
      },
    };
  },

  serviceFacts(body: Uint8Array): ServiceFacts {
    const root = scanStored(body);
    const stated = elementsAt(root, ON_NETWORK).flatMap(resourcePriorities);
    const isOn = (name: string): boolean =>
      toBoolean(tokenAt(root, `${ON_NETWORK}/signalling-protection/${name}`)) ?? true;
    return {
      missingPriorities: RESOURCE_PRIORITIES.filter((name) => !stated.some(({ local }) => local === name)),
      protectsSignalling: PROTECTIONS.some(isOn),
    };
  },

  /** Nothing for what is no user profile. */
  profileFacts({ body, service, verdict }: Judged): ProfileFacts | undefined {
    const profile = meantProfile(scanStored(body), service, verdict.summary.edition);
    if (!profile) return undefined;
    const { groups = [], emergencyGroups = [], organisation, enabled } = summarize(profile);
    const targets = emergencyGroups.map(normalizeXui);
    return {
      service: profile.edition.service,
      index: attributeToken(profile.root, 'user-profile-index'),
      organisation,
      hasOrganisation: profile.all('Common/MissionCriticalOrganization').length > 0,
      isDisabled: enabled === false,
      hasUserIdInEntry: profile.all('Common/MC_UserID/entry').length > 0,
      rulesets: profile.all('./cp:ruleset').length,
      groups: [...new Set([...groups.map(({ uri }) => normalizeXui(uri)), ...targets])].filter(Boolean),
      emergencyGroups: targets,
    };
  },

  listsUser: ({ body, user, service, phoneDomains }: Membership): boolean =>
    listsUser(scanStored(body), user, (id) => userKey(id, phoneDomains), service),
};
