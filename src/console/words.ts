import { TITLES } from '../mc/services.js';
import { addressOf } from './address.js';

const KINDS: Readonly<Record<string, string>> = {
  'user-profile': 'profile',
  'ue-config': 'UE configuration',
  'ue-init-config': 'UE initial configuration',
  'service-config': 'service configuration',
};

const AUTHORS = new Map([
  ['open', 'an operator'],
  ['admin-token', 'an administrator'],
]);

const ACTIONS = new Map([
  ['create', 'Created'],
  ['replace', 'Changed'],
  ['change', 'Changed with a selection'],
  ['provision', 'Provisioned'],
  ['import', 'Imported'],
  ['delete', 'Deleted'],
  ['move pre-selection', 'Pre-selection moved'],
]);

export function figure(count: number): string {
  return count.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function sentence(phrase: string): string {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1) + (/[.?]$/.test(phrase) ? '' : '.');
}

export function timeInWords(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'medium' });
}

export function authorInWords(author: string): string {
  return AUTHORS.get(author) ?? author;
}

export function actionInWords(action: string): string {
  return (
    ACTIONS.get(action) ??
    action.replace(/^restore (\d+)$/, 'Restored from revision $1').replace(/^undo (changeset \d+)$/, 'Undo of $1')
  );
}

export function organisationInWords(name: string | undefined): string {
  return name || 'No organisation';
}

export function usageInWords(auid: string): string {
  if (auid === 'org.openmobilealliance.groups') return 'Group document';
  const [, service, kind = ''] = /^org\.3gpp\.(\w+)\.(.+)$/.exec(auid) ?? [];
  const title = Object.entries(TITLES).find(([name]) => name === service)?.[1];
  return title ? `${title} ${KINDS[kind] ?? kind}` : auid;
}

export function documentInWords(document: string): string {
  const { auid, xui, name } = addressOf(document);
  return `${xui || name} (${usageInWords(auid)})`;
}

export function editionInWords(edition: string): string {
  return edition.replace(/^rel(\d+)-?/, 'Rel-$1 ').trim();
}
