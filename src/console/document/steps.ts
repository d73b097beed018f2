import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { PERMISSIONS } from '../../mc/profile/permissions/catalogue.js';

/** Of several steps with one switch, only the last counts. */
export function stepsInWords(edits: readonly ProfileEdit[]): string[] {
  return [...new Map(edits.map(subjectAndWords)).values()];
}

function subjectAndWords(edit: ProfileEdit, position: number): [subject: string | number, words: string] {
  switch (edit.kind) {
    case 'status':
      return [edit.kind, `${edit.enabled ? 'Enable' : 'Disable'} the profile`];
    case 'permission':
      return [edit.name, `${edit.value === null ? 'Clear' : edit.value ? 'Allow' : 'Deny'}: ${meaningOf(edit.name)}`];
    case 'implicit':
      return [edit.uri, `${edit.implicit ? 'Join' : 'Do not join'} ${edit.uri} at sign-in`];
    case 'add-group':
      return [position, `Add the ${edit.network}-network group ${edit.uri}`];
    case 'remove-group':
      return [position, `Remove the ${edit.network}-network group ${edit.uri}`];
    case 'copy':
      return [position, `Make it out to ${edit.user}`];
  }
}

function meaningOf(name: string): string {
  return Object.values(PERMISSIONS).flatMap((catalogue) => catalogue.get(name)?.meaning ?? [])[0] ?? name;
}
