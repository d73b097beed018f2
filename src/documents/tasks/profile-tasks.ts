// Work on whole profiles. A result that can be large comes as JSON, which costs the main thread nothing to take over.
import { ownAddress } from '../../mc/own-address.js';
import { INVALID } from '../../mc/profile/check/findings/catalogue.js';
import { leftOverIn } from '../../mc/profile/edits/copy.js';
import { editProfile, type ProfileEdit } from '../../mc/profile/edits/edit.js';
import { editableIn, type Editable } from '../../mc/profile/edits/editable.js';
import { lostTargets } from '../../mc/profile/edits/lost-targets.js';
import { newProfile, type NewProfile } from '../../mc/profile/edits/new-profile.js';
import { permissionsOf } from '../../mc/profile/edits/permission-places.js';
import { staleProSe } from '../../mc/profile/edits/prose.js';
import { explainProfile } from '../../mc/profile/explain/explain.js';
import type { Explanation } from '../../mc/profile/explain/explanation.js';
import { profileAddress } from '../../mc/profile/model/address.js';
import { meantProfile } from '../../mc/profile/model/meant.js';
import type { Profile } from '../../mc/profile/model/profile.js';
import type { Service } from '../../mc/services.js';
import type { Acceptance } from '../../mc/verdict.js';
import { documentPath, type Address } from '../../xcap/address.js';
import { Refusal } from '../../xcap/refusal.js';
import { asBuffer } from '../../xml/encoding.js';
import type { TreeLimits } from '../../xml/scanner.js';
import { scanStored } from '../trees.js';

/** A profile's bytes, with what the server knows of them. */
export interface Judged {
  readonly address: Address;
  readonly service: Service;
  readonly body: Uint8Array;
  /** By today's rules. */
  readonly verdict: Acceptance;
  /** The user has no other profile of this service. */
  readonly only: boolean;
}

export interface Preview {
  readonly document: string;
  readonly xml: string;
  readonly explanation: Explanation;
  readonly editionPermissions: readonly string[];
  readonly editable: Editable;
  readonly warnings: readonly string[];
}

/** As the edition that it means to be; its summary decides where that is open. */
function profileOf({ body, service, verdict }: Judged): Profile {
  const profile = meantProfile(scanStored(body), service, verdict.summary.edition);
  if (!profile) throw new Refusal('not-found', 'This document is no user profile.');
  return profile;
}

export const profileTasks = {
  explain: (judged: Judged): string => JSON.stringify(explainProfile(profileOf(judged), Date.now(), judged)),

  async managementObject({ judged, format }: { judged: Judged; format: 'tnds' | 'json' }): Promise<string> {
    // Its table takes time to build, which no other task should pay.
    const { exportProfile } = await import('../../mc/profile/management-object/export.js');
    const profile = profileOf(judged);
    const { tnds, nodes, notes: leftOut } = exportProfile(profile, Date.now());
    const errors = judged.verdict.findings
      .filter(({ id }) => id === INVALID)
      .map(({ line, message }) => ({ path: profile.root.name, line, message: `the profile is not valid: ${message}` }));
    const notes = [...errors, ...leftOut];
    return JSON.stringify(format === 'json' ? { nodes, notes } : { tnds, notes });
  },

  /** How its root is written, and whether its edition knows pre-selection. */
  outline(judged: Judged): { namespace: string; prefix: string; edition: string; numbered: boolean } {
    const { root, edition } = profileOf(judged);
    const prefix = root.name.slice(0, -root.local.length);
    return { namespace: root.namespace, prefix, edition: edition.name, numbered: edition.numbered };
  },

  /** Also of a configuration or a group. */
  ownAddress: ({ body, limits, anyDevice }: { body: Uint8Array; limits: TreeLimits; anyDevice: string }): Address =>
    ownAddress(asBuffer(body), limits, anyDevice),

  create({ asked, limits }: { asked: NewProfile; limits: TreeLimits }): { address: Address; body: Uint8Array } {
    const body = Buffer.from(newProfile(asked));
    return { address: profileAddress(body, limits), body };
  },

  edit({ judged, edit }: { judged: Judged; edit: ProfileEdit }): { address: Address; body: Uint8Array } {
    const body = Buffer.from(editProfile(profileOf(judged), edit, Date.now()));
    return { address: edit.kind === 'copy' ? profileAddress(body) : judged.address, body };
  },

  preview({ judged, before, isCopy }: { judged: Judged; before?: Judged; isCopy?: boolean }): string {
    const [profile, former, time] = [profileOf(judged), before && profileOf(before), Date.now()];
    return JSON.stringify({
      document: documentPath(judged.address),
      xml: profile.root.source.text,
      explanation: explainProfile(profile, time, judged),
      editionPermissions: permissionsOf(profile.edition),
      editable: editableIn(profile),
      warnings: !former
        ? []
        : isCopy
          ? leftOverIn(profile, former)
          : [...lostTargets(former, profile, time), ...staleProSe(former, profile)],
    } satisfies Preview);
  },
};
