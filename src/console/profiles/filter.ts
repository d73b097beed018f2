import type { FilterJson } from '../../http/api/fleet/shapes.js';
import { describeFinding } from '../../mc/profile/check/findings/catalogue.js';
import { SERVICES, TITLES } from '../../mc/services.js';
import type { Route } from '../route.js';
import { organisationInWords } from '../words.js';

/** What a link says. The table's text is `text` there, because `q` is the search of all documents. */
export function filterOf({ text, organisation, service, status, group, emergencyGroup, finding }: Route): FilterJson {
  return {
    q: text?.trim() || undefined,
    organisation,
    service: SERVICES.find((name) => name === service),
    status: status === 'enabled' || status === 'disabled' ? status : undefined,
    group: group?.trim() || undefined,
    emergencyGroup: emergencyGroup || undefined,
    finding: finding || undefined,
  };
}

export function routeOf({ q, ...conditions }: FilterJson): Route {
  return { text: q, ...conditions };
}

export function conditionsInWords(filter: FilterJson): string[] {
  const { q, organisation, service, status, group, emergencyGroup, finding } = filter;
  return [
    organisation !== undefined && organisationInWords(organisation),
    service && TITLES[service],
    status,
    group && `in ${group}`,
    emergencyGroup && `emergency target ${emergencyGroup}`,
    finding && `finding “${describeFinding(finding).title}”`,
    q && `containing “${q}”`,
  ].filter((condition): condition is string => !!condition);
}
