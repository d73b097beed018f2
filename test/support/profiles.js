import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const FIXTURES = fileURLToPath(new URL('../../fixtures', import.meta.url));

const OWNERS = {
  'mcptt-rel13-draft': 'carol',
  'mcptt-rel13': 'alice',
  'mcptt-rel16': 'alice',
  'mcptt-rel19': 'erin',
  'mcvideo-rel14': 'alice',
  'mcvideo-rel19': 'erin',
  'mcdata-rel17': 'alice',
  'mcdata-rel19': 'erin',
};
export const EDITIONS = Object.keys(OWNERS);

let users = 0;
export const newUser = () => `sip:user${++users}@example.org`;

/** The fixture of an edition, made out to `user`, and its address. */
export function profile(edition, user = newUser(), index = 1) {
  const [service] = edition.split('-');
  const auid = `org.3gpp.${service}.user-profile`;
  const name = (number) => (edition === 'mcptt-rel13-draft' ? 'day-shift' : `${service}-user-profile-${number}.xml`);
  // The seed files have no profile of the published Rel-13.
  const file =
    edition === 'mcptt-rel13'
      ? new URL('../samples/mcptt-rel13.xml', import.meta.url)
      : `${FIXTURES}/${auid}/users/sip%3A${OWNERS[edition]}@example.org/${name(1)}`;
  const xml = readFileSync(file, 'utf8')
    .replaceAll(`sip:${OWNERS[edition]}@example.org`, user)
    .replace('user-profile-index="1"', `user-profile-index="${index}"`);
  const collection = `${auid}/users/${user}/`;
  return { user, service, collection, path: collection + name(index), xml };
}

/** A profile of sip:alice@example.org that uses every element of its edition. */
export const completeProfile = (edition) =>
  readFileSync(new URL(`../samples/complete/${edition}.xml`, import.meta.url), 'utf8');

/** String.replace that fails when nothing changes, so that no test passes on the untouched sample. */
export function changed(xml, pattern, replacement) {
  const result = xml.replace(pattern, replacement);
  if (result === xml) throw new Error(`the sample has no ${pattern}`);
  return result;
}

export const preselected = (xml) => changed(xml, '</ProfileName>', '</ProfileName><Pre-selected-indication/>');
