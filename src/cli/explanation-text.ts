import type {
  ExplainedArea,
  ExplainedGroup,
  ExplainedList,
  Explanation,
  Section,
} from '../mc/profile/explain/explanation.js';
import { partyInWords, pointInWords } from '../mc/profile/explain/words.js';
import { PERMISSIONS } from '../mc/profile/permissions/catalogue.js';
import { TITLES } from '../mc/services.js';
import { columns } from './output.js';

type Rows = readonly (readonly string[])[];

// A row that is wider than this has its value on lines of its own.
const WIDTH = 120;

const section = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? ['', title, ...lines] : []);
const table = (rows: Rows): string[] => columns(rows, '  ');
const indented = (lines: readonly string[] = []): string[] => lines.map((line) => `    ${line}`);

/** An explanation for a person at a help desk. */
export function explanationText(explanation: Explanation): string {
  const { user, groups, emergency, limits, lists, areas, sections } = explanation;
  const allowed = (value: boolean | null): string =>
    value === null ? 'not stated' : value ? 'allowed' : 'NOT ALLOWED';
  const further = (...ids: Section['id'][]): string[] =>
    sections.filter(({ id }) => ids.includes(id)).flatMap(sectionLines);
  return [
    user ? partyInWords(user) : explanation.xui,
    ...table(identityRows(explanation)),
    ...section('NOT VALID: a client may refuse or misread this profile', errorLines(explanation)),
    ...section('Groups', groups.filter(({ network }) => network === 'on').flatMap(groupLines)),
    ...section('Off-network groups', groups.filter(({ network }) => network === 'off').flatMap(groupLines)),
    ...section('Emergencies', table(emergency.map((route) => [route.label, allowed(route.allowed), route.reaches]))),
    ...section('Limits', table(limits.map(({ label, value }) => [label, value]))),
    ...section('Contacts', table(lists.flatMap(listRows))),
    ...further('servers', 'forwarding'),
    ...section('Areas', areas.flatMap(areaLines)),
    ...further('automatic'),
    ...permissionSections(explanation),
    ...further('rules', 'ignored', 'others'),
  ].join('\n');
}

function errorLines({ errors, errorCount }: Explanation): string[] {
  const unlisted = errorCount > errors.length ? [`  and ${errorCount - errors.length} more`] : [];
  return [...errors.map(({ line, message }) => `  line ${line}: ${message}`), ...unlisted];
}

function sectionLines({ title, rows }: Section): string[] {
  const lines = table(rows.map(({ label, value }) => [label, value]));
  if (lines.every((line) => line.length <= WIDTH)) return section(title, lines);
  return section(
    title,
    rows.flatMap(({ label, value }) => [`  ${label}`, ...indented([value])]),
  );
}

function listRows({ label, anyone, entries, details = [] }: ExplainedList): Rows {
  const isPlain = entries.every((entry) => !entry.details);
  const names = isPlain && entries.length > 0 ? [entries.map(partyInWords).join(', ')] : [];
  const listed = isPlain
    ? names
    : entries.flatMap((entry) => [partyInWords(entry), ...(entry.details ?? []).map((detail) => `  ${detail}`)]);
  return [...(anyone ? ['any user'] : listed), ...details].map((line, index) => [index === 0 ? label : '', line]);
}

function identityRows(explanation: Explanation): Rows {
  const { service, edition, profileName, index, enabled, preselected, organisation, participantType, aliases } =
    explanation;
  const identity = explanation.sections.find(({ id }) => id === 'identity');
  const profile = [profileName, index === null ? null : `number ${index}`, preselected ? 'pre-selected' : null];
  return [
    ['Status', enabled ? 'enabled' : 'DISABLED: the user cannot use this profile'],
    ['Service', `${TITLES[service]} (${edition})`],
    ['Profile', profile.filter(Boolean).join(', ')],
    ['Organisation', organisation ?? ''],
    ['Role', participantType ?? ''],
    ['Aliases', aliases.join(', ')],
    ...(identity?.rows ?? []).map(({ label, value }) => [label, value]),
  ].filter(([, value]) => value);
}

function groupLines(group: ExplainedGroup): string[] {
  const { implicit, priority, messageStore, servers } = group;
  const remarks = [
    implicit && 'joined at sign-in',
    priority !== null && `priority ${priority}`,
    messageStore !== undefined && (messageStore ? 'messages are stored' : 'messages are not stored'),
  ];
  const server = (label: string, uris: readonly string[]): string =>
    `${label} ${uris.join(', ') || 'as in the initial configuration'}`;
  const named = Object.values(servers).some((uris) => uris.length > 0)
    ? [server('GMS', servers.groupManagement), server('IdMS', servers.identity), server('KMS', servers.keyManagement)]
    : [server('Servers', [])];
  return [
    `  ${[partyInWords(group), ...remarks].filter(Boolean).join(', ')}`,
    ...indented([named.join('; '), ...(group.details ?? [])]),
  ];
}

function areaLines({ on, shape, effect, subject, conditions }: ExplainedArea): string[] {
  const [form, extent] =
    shape.type === 'arc'
      ? [
          `an arc of ${shape.radiusMetres} m around ${pointInWords(shape.center)}`,
          `over ${shape.includedAngle}°, from ${shape.offsetAngle}° clockwise from north`,
        ]
      : [
          `a polygon of ${shape.corners.length} corners at ${shape.corners.slice(0, 1).map(pointInWords).join('')}`,
          `corners ${shape.corners.map(pointInWords).join('; ')}`,
        ];
  return [
    `  ${on === 'enter' ? 'Entering' : 'Leaving'} ${form} ${effect} ${subject}`,
    ...indented([...conditions, extent]),
  ];
}

function permissionSections({ service, permissions }: Explanation): string[] {
  const catalogue = [...PERMISSIONS[service].values()].filter(({ name }) => name in permissions);
  const stated = catalogue.filter(({ name }) => permissions[name]?.source !== 'unstated');
  const lines = table(
    stated.map(({ name, meaning }) => {
      const { value, source, idle, note } = permissions[name] ?? {};
      const answer = idle ? 'no effect' : `${value ? 'yes' : 'no'}${source === 'default' ? ' (default)' : ''}`;
      return [answer, meaning, note ? `${name} (${note})` : name];
    }),
  );
  const topics = [...new Set(stated.map(({ topic }) => topic))];
  const unstated = catalogue.length - stated.length;
  return [
    ...topics.flatMap((topic) =>
      section(
        `Permissions: ${topic}`,
        lines.filter((_, index) => stated[index]?.topic === topic),
      ),
    ),
    ...(unstated > 0
      ? [
          '',
          `${unstated} more permissions are not stated. Some clients take that as yes and some as no; --json lists them.`,
        ]
      : []),
  ];
}
