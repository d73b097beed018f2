import type { Service } from '../../../services.js';
import type { Edition } from '../../editions/edition.js';
import { permissionsOf, standsInExtension } from '../permission-places.js';

const EMERGENCY = [
  'allow-emergency-group-call',
  'allow-emergency-private-call',
  'allow-cancel-private-emergency-call',
  'allow-activate-emergency-alert',
  'allow-cancel-emergency-alert',
];
const CALLS = [
  ...EMERGENCY,
  'allow-imminent-peril-call',
  'allow-private-call',
  'allow-private-call-participation',
  'allow-to-receive-private-call-from-any-user',
  'allow-manual-commencement',
  'allow-automatic-commencement',
  'allow-private-call-media-protection',
  'allow-private-call-floor-control-protection',
];

const GRANTED: Readonly<Record<Service, readonly string[]>> = {
  mcptt: CALLS,
  mcvideo: CALLS,
  mcdata: [...EMERGENCY, 'allow-transmit-data', 'allow-one-to-one-communication-from-any-user'],
};

/** What a responder needs is granted. All else is denied in so many words, because some clients take silence for a yes. */
export function standardActions(edition: Edition): Record<'plain' | 'extensions', string[]> {
  const actions = (isExtension: boolean): string[] =>
    permissionsOf(edition)
      .filter((name) => standsInExtension(edition, name) === isExtension)
      .map((name) => `<${name}>${String(GRANTED[edition.service].includes(name))}</${name}>`);
  return { plain: actions(false), extensions: actions(true) };
}
