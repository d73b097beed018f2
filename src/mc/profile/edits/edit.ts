import type { Profile } from '../model/profile.js';
import { copyProfile, type Copy } from './copy.js';
import { addGroup, removeGroup, setImplicit, type Network } from './groups.js';
import { setPermission } from './permission.js';
import { setText, spliced, type Splice } from './splices.js';

/** A change as an operator means it, whatever the edition. */
export type ProfileEdit =
  | { readonly kind: 'status'; readonly enabled: boolean }
  | { readonly kind: 'permission'; readonly name: string; readonly value: boolean | null }
  | { readonly kind: 'add-group'; readonly network: Network; readonly uri: string; readonly name?: string }
  | { readonly kind: 'remove-group'; readonly network: Network; readonly uri: string }
  | { readonly kind: 'implicit'; readonly uri: string; readonly implicit: boolean }
  | ({ readonly kind: 'copy' } & Copy);

/** The profile's text, changed only in the nodes that the edit concerns. Throws `Conflict` if it cannot be made. */
export function editProfile(profile: Profile, edit: ProfileEdit, time: number): string {
  return spliced(profile, splicesOf(profile, edit, time));
}

function splicesOf(profile: Profile, edit: ProfileEdit, time: number): Splice[] {
  switch (edit.kind) {
    case 'status':
      return profile.all('./Status').map((status) => setText(status, String(edit.enabled)));
    case 'permission':
      return setPermission(profile, edit.name, edit.value, time);
    case 'add-group':
      return addGroup(profile, edit.network, edit);
    case 'remove-group':
      return removeGroup(profile, edit.network, edit.uri);
    case 'implicit':
      return setImplicit(profile, edit.uri, edit.implicit);
    case 'copy':
      return copyProfile(profile, edit);
  }
}
