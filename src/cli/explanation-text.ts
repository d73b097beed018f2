import { partyInWords } from '../mc/profile/explain/explain.js';
import type { ExplainedArea, ExplainedGroup, Explanation } from '../mc/profile/explain/explanation.js';
import { PERMISSIONS } from '../mc/profile/permissions/catalogue.js';
import { TITLES } from '../mc/services.js';
import { columns } from './output.js';

type Rows = readonly (readonly string[])[];

const section = (title: string, lines: readonly string[]): string[] => (lines.length > 0 ? ['', title, ...lines] : []);
const table = (rows: Rows): string[] => columns(rows, '  ');

/** An explanation for a person at a help desk. */
export function explanationText(explanation: Explanation): string {
  const { user, groups, emergency, limits, lists, areas } = explanation;
  const allowed = (value: boolean | null): string =>
    value === null ? 'not stated' : value ? 'allowed' : 'NOT ALLOWED';
  return [
    user ? partyInWords(user) : explanation.xui,
    ...table(identityRows(explanation)),
    ...section('Groups', groups.filter(({ network }) => network === 'on').flatMap(groupLines)),
    ...section('Off-network groups', groups.filter(({ network }) => network === 'off').flatMap(groupLines)),
    ...section('Emergencies', table(emergency.map((route) => [route.label, allowed(route.allowed), route.reaches]))),
    ...section('Limits', table(limits.map(({ label, value }) => [label, value]))),
    ...section(
      'Contacts',
      table(
        lists.map(({ label, anyone, entries }) => [label, anyone ? 'any user' : entries.map(partyInWords).join(', ')]),
      ),
    ),
    ...section('Areas', areas.map(areaLine)),
    ...permissionSections(explanation),
  ].join('\n');
}

function identityRows(explanation: Explanation): Rows {
  const { service, edition, profileName, index, enabled, preselected, organisation, participantType, aliases } =
    explanation;
  const profile = [profileName, index === null ? null : `number ${index}`, preselected ? 'pre-selected' : null];
  return [
    ['Status', enabled ? 'enabled' : 'DISABLED: the user cannot use this profile'],
    ['Service', `${TITLES[service]} (${edition})`],
    ['Profile', profile.filter(Boolean).join(', ')],
    ['Organisation', organisation ?? ''],
    ['Role', participantType ?? ''],
    ['Aliases', aliases.join(', ')],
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
  return [`  ${[partyInWords(group), ...remarks].filter(Boolean).join(', ')}`, `    ${named.join('; ')}`];
}

function areaLine({ on, shape, effect, subject }: ExplainedArea): string {
  const [point] = shape.type === 'arc' ? [shape.center] : shape.corners;
  const form =
    shape.type === 'arc'
      ? `an arc of ${shape.radiusMetres} m around`
      : `a polygon of ${shape.corners.length} corners at`;
  return `  ${on === 'enter' ? 'Entering' : 'Leaving'} ${form} ${point?.latitude ?? 0}, ${point?.longitude ?? 0} ${effect} ${subject}`;
}

function permissionSections({ service, permissions }: Explanation): string[] {
  const catalogue = [...PERMISSIONS[service].values()];
  const stated = catalogue.filter(({ name }) => permissions[name]?.source !== 'unstated');
  const lines = table(
    stated.map(({ name, meaning }) => {
      const { value, source } = permissions[name] ?? {};
      return [`${value ? 'yes' : 'no'}${source === 'default' ? ' (default)' : ''}`, meaning, name];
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
