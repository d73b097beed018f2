import { AFFILIATIONS, NO_PROSE } from '../../mc/profile/edits/standard/blanks.js';
import { standardProfile } from '../../mc/profile/edits/standard/profile.js';
import type { Service } from '../../mc/services.js';

const section = (column: string, content: string): string => `{{#${column}}}\n${content}\n{{/${column}}}`;

/** What the console's New profile makes, with a column for each of its questions. */
export function builtInTemplate(service: Service): string {
  return standardProfile(service, {
    user: { uri: '{{User}}', name: '{{Name}}' },
    index: '1',
    organisation: '{{Organisation}}',
    groups: (item) => section('Groups', item({ uri: '{{.}}', name: '{{.Group names}}' }, '{{@index}}')),
    implicit: (list) =>
      section(
        'Sign-in group',
        list((item) => item({ uri: '{{Sign-in group}}' }, '1')),
      ),
    affiliations: String(AFFILIATIONS),
    emergencyGroup: { uri: '{{Emergency group}}' },
    emergencyContact: { uri: '{{Emergency contact}}' },
    proSe: NO_PROSE,
  });
}

const [NORTH, COMMAND, DISPATCH] = [
  'sip:fire-north@example.org',
  'sip:command@example.org',
  'sip:dispatch@example.org',
];
const ORGANISATION = 'Northside Fire & Rescue';
const CREW = [ORGANISATION, `${NORTH}|${COMMAND}`, 'Fire North|Incident command', NORTH, COMMAND, DISPATCH];

/** A sheet for any of the built-in templates. */
export const SAMPLE_SHEET: readonly (readonly string[])[] = [
  ['User', 'Name', 'Organisation', 'Groups', 'Group names', 'Sign-in group', 'Emergency group', 'Emergency contact'],
  ['sip:zoe@example.org', 'Zoé Müller', ...CREW],
  ['sip:omar@example.org', 'Omar Haddad', ...CREW],
  ['tel:+15550100', 'Spare radio', ORGANISATION, COMMAND, 'Incident command', '', COMMAND, DISPATCH],
];
