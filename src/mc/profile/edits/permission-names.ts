import { closest } from 'fastest-levenshtein';
import { quote } from '../../../xcap/refusal.js';
import { PERMISSIONS } from '../permissions/catalogue.js';

const allNames = (): string[] => Object.values(PERMISSIONS).flatMap((catalogue) => [...catalogue.keys()]);

/** Why no profile can have this permission; nothing if some service has it. */
export function unknownPermission(name: string): string | undefined {
  return allNames().includes(name) ? undefined : `${quote(name)} is no permission${nearestPermission(name)}`;
}

/** The end of a sentence about a name that no service has. */
export function nearestPermission(name: string): string {
  if (allNames().includes(name)) return '';
  const meant = `allow-${name
    .slice(0, 100)
    .toLowerCase()
    .replace(/^allow-/, '')}`;
  return `; did you mean ${closest(meant, allNames())}?`;
}
