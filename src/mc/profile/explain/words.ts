// The console imports this file too.
import type { Party, Point } from './explanation.js';

export function partyInWords({ uri, name }: Party): string {
  return name ? `${name} (${uri || 'no ID'})` : uri || 'nobody (the ID is empty)';
}

export function partyInFull(party: Party): string {
  return [partyInWords(party), ...(party.details ?? [])].join(', ');
}

export function pointInWords({ latitude, longitude }: Point): string {
  return `${latitude}, ${longitude}`;
}
