import type { ProfileEdit } from '../../mc/profile/edits/edit.js';
import { PERMISSIONS } from '../../mc/profile/permissions/catalogue.js';

/** Of several steps with one switch or field, only the last counts. */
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
      return [position, `Add the ${edit.network ?? 'on'}-network group ${edit.uri}`];
    case 'remove-group':
      return [position, `Remove the ${edit.network ? `${edit.network}-network ` : ''}group ${edit.uri}`];
    case 'replace-group':
      return [position, `Replace the group ${edit.uri} with ${edit.with}`];
    case 'rename-group':
      return [`name of ${edit.uri}`, setting(`the name of ${edit.uri}`, edit.name)];
    case 'emergency-group':
      return [edit.kind, setting('the emergency group', edit.uri)];
    case 'target':
      return [`target ${edit.route}`, setting(`the ${spaced(edit.route)} target`, edit.uri)];
    case 'add-contact':
      return [position, `Add ${edit.uri} to the ${spaced(edit.list)} list`];
    case 'remove-contact':
      return [position, `Remove ${edit.uri} from the ${spaced(edit.list)} list`];
    case 'aliases':
      return [edit.kind, setting('the aliases', edit.aliases.join(', '))];
    case 'limit':
      return [`limit ${edit.id}`, setting(`the ${spaced(edit.id)} limit`, edit.value)];
    case 'name':
      return [`name ${edit.field}`, setting(`the ${spaced(edit.field)} name`, edit.value)];
    case 'copy':
      return [position, `Make it out to ${edit.user}`];
  }
}

function setting(what: string, value: string | null): string {
  return value ? `Set ${what} to ${value}` : `Clear ${what}`;
}

function spaced(id: string): string {
  return id.replaceAll('-', ' ');
}

function meaningOf(name: string): string {
  return Object.values(PERMISSIONS).flatMap((catalogue) => catalogue.get(name)?.meaning ?? [])[0] ?? name;
}
