import { quote } from '../../../xcap/refusal.js';
import { NO_LIMITS, scan } from '../../../xml/scanner.js';
import { Profile } from '../model/profile.js';
import { cannot } from './cannot.js';
import { addContact, removeContact, type Contact } from './contacts.js';
import { copyProfile, type Copy } from './copy.js';
import { setEmergencyGroup } from './emergency-group.js';
import type { Named } from './entries.js';
import { addGroup, findGroup, notAmong, removeGroup, renameGroup, setImplicit, type Side } from './groups.js';
import { setLimit } from './limits.js';
import { setAliases, setName, type NameField } from './names.js';
import { holdsByDefault, setPermission } from './permission.js';
import { replaceGroup } from './replace-group.js';
import { spliced, type Splice, type Step } from './splices.js';
import { setStatus } from './status.js';
import { setTarget, type Target } from './targets.js';

/** A change as an operator means it, whatever the edition. */
export type ProfileEdit =
  | { readonly kind: 'status'; readonly enabled: boolean }
  | { readonly kind: 'permission'; readonly name: string; readonly value: boolean | null }
  | ({
      readonly kind: 'add-group';
      readonly network?: Side | undefined;
      readonly implicit?: boolean | undefined;
    } & Named)
  | { readonly kind: 'remove-group'; readonly network?: Side | undefined; readonly uri: string }
  | ({ readonly kind: 'replace-group'; readonly with: string } & Named)
  | { readonly kind: 'rename-group'; readonly uri: string; readonly name: string }
  | { readonly kind: 'implicit'; readonly uri: string; readonly implicit: boolean }
  | ({ readonly kind: 'emergency-group' } & Named)
  | ({ readonly kind: 'target'; readonly route: string } & Target)
  | ({ readonly kind: 'add-contact'; readonly list: string } & Contact)
  | { readonly kind: 'remove-contact'; readonly list: string; readonly uri: string }
  | { readonly kind: 'aliases'; readonly aliases: readonly string[] }
  | { readonly kind: 'limit'; readonly id: string; readonly value: string | null }
  | { readonly kind: 'name'; readonly field: NameField; readonly value: string }
  | ({ readonly kind: 'copy' } & Copy);

/**
 * The profile after `edits` in their order, changed only in the nodes that they concern; the same object if all is
 * so already. It is not validated. Throws `Conflict` if an edit cannot be made.
 */
export function applyEdits(profile: Profile, edits: readonly ProfileEdit[], time: number): Profile {
  const editor = new Editor(profile, time);
  for (const edit of edits) if (!editor.holdsByDefault(edit)) editor.apply(edit);
  const edited = editor.current;
  return edited.root.source.text === profile.root.source.text ? profile : edited;
}

/** The text after one edit by hand, where adding a group that is there, or removing one that is not, is a slip. */
export function editProfile(profile: Profile, edit: ProfileEdit, time: number): string {
  if (edit.kind === 'add-group' && findGroup(profile, edit.uri, edit.network ?? 'on')) {
    throw cannot(`${quote(edit.uri)} is already among the ${edit.network ?? 'on'}-network groups`);
  }
  if (edit.kind === 'remove-group' && !findGroup(profile, edit.uri, edit.network)) {
    throw notAmong(edit.uri, edit.network);
  }
  const editor = new Editor(profile, time);
  editor.apply(edit);
  return editor.current.root.source.text;
}

/** Only `current` refers to a tree between two steps, so that each is let go before the next: one may take 100 MB. */
class Editor {
  current: Profile;

  constructor(
    private readonly first: Profile,
    private readonly time: number,
  ) {
    this.current = first;
  }

  holdsByDefault(edit: ProfileEdit): boolean {
    return edit.kind === 'permission' && holdsByDefault(this.current, edit.name, edit.value, this.time);
  }

  apply(edit: ProfileEdit): void {
    for (const step of this.stepsOf(edit)) {
      const text = this.textAfter(step);
      if (text === undefined) continue;
      this.current = this.first;
      // The write path holds the result to the limits.
      this.current = new Profile(scan(text, NO_LIMITS), this.first.edition);
    }
  }

  private stepsOf(edit: ProfileEdit): Step[] {
    return stepsOf(this.current, edit, this.time);
  }

  private textAfter(step: Step): string | undefined {
    const splices = step(this.current);
    return splices.length > 0 ? spliced(this.current, splices) : undefined;
  }
}

function stepsOf(profile: Profile, edit: ProfileEdit, time: number): Step[] {
  switch (edit.kind) {
    case 'add-group': {
      const add: Step = (current) => addGroup(current, edit.network ?? 'on', edit);
      return edit.implicit ? [add, (current) => setImplicit(current, edit.uri, true)] : [add];
    }
    case 'emergency-group':
      return setEmergencyGroup(profile, edit);
    case 'aliases':
      return setAliases(edit.aliases);
    default:
      return [(current) => splicesOf(current, edit, time)];
  }
}

type OneStep = Exclude<ProfileEdit, { kind: 'add-group' | 'emergency-group' | 'aliases' }>;

function splicesOf(profile: Profile, edit: OneStep, time: number): Splice[] {
  switch (edit.kind) {
    case 'status':
      return setStatus(profile, edit.enabled);
    case 'permission':
      return setPermission(profile, edit.name, edit.value, time);
    case 'remove-group':
      return removeGroup(profile, edit.network, edit.uri);
    case 'replace-group':
      return replaceGroup(profile, edit.uri, { uri: edit.with, name: edit.name });
    case 'rename-group':
      return renameGroup(profile, edit.uri, edit.name);
    case 'implicit':
      return setImplicit(profile, edit.uri, edit.implicit);
    case 'target':
      return setTarget(profile, edit.route, edit);
    case 'add-contact':
      return addContact(profile, edit.list, edit);
    case 'remove-contact':
      return removeContact(profile, edit.list, edit.uri);
    case 'limit':
      return setLimit(profile, edit.id, edit.value);
    case 'name':
      return setName(profile, edit.field, edit.value);
    case 'copy':
      return copyProfile(profile, edit);
  }
}
