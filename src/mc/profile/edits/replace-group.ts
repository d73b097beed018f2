import { quote } from '../../../xcap/refusal.js';
import type { XmlElement } from '../../../xml/tree.js';
import { goesTo, routed } from '../model/emergency-routes.js';
import { networks, userOf, type Entry } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { cannot } from './cannot.js';
import { hasId, setDisplayName, setUri, type Named } from './entries.js';
import { findGroup, mentionsOf, renameGroup, unlist } from './groups.js';
import { remove, type Splice } from './splices.js';

/**
 * Names `successor` wherever `uri` is named. It takes over the group's place, servers and, unless it has its own, name.
 * A list that has both loses the old one.
 */
export function replaceGroup(profile: Profile, uri: string, successor: Named): Splice[] {
  if (hasId(successor, uri))
    return successor.name && findGroup(profile, uri) ? renameGroup(profile, uri, successor.name) : [];
  const mentions = mentionsOf(profile, uri);
  if (mentions.some(({ element }) => element === userOf(profile)?.element)) {
    throw cannot(`${quote(uri)} is the profile's user, and no group`);
  }
  const isRecipient = routed(profile).some(({ route, targets }) =>
    targets.some((target) => goesTo(route, target) === 'user' && hasId(target, uri)),
  );
  if (isRecipient && !findGroup(profile, uri)) {
    throw cannot(`${quote(uri)} is a user who gets emergency calls or alerts, and no group`);
  }
  const withBoth = networks(profile).filter(({ groups }) => groups.some((group) => hasId(group, successor.uri)));
  const unlisted = withBoth.flatMap((network) => unlist(profile, network, uri));
  const lists = new Set(mentionsOf(profile, successor.uri).map((entry) => itemOf(profile, entry)?.parent));
  const name = successor.name || findGroup(profile, successor.uri)?.name;

  const rewritten = mentions.flatMap((entry) => {
    const { element } = entry;
    if (unlisted.some(({ start, end }) => start <= element.start && element.end <= end)) return [];
    const item = itemOf(profile, entry);
    if (item && lists.has(item.parent)) return remove(item);
    const isLabelled = entry.name !== undefined || networks(profile).some(({ groups }) => groups.some(isAt(element)));
    return [
      ...setUri(profile, entry, successor.uri),
      ...(name && isLabelled ? setDisplayName(profile, entry, name) : []),
    ];
  });
  return [...unlisted, ...rewritten];
}

const isAt = (element: XmlElement) => (entry: Entry) => entry.element === element;

/** What stands for an entry in a list that has an item for each group. */
function itemOf(profile: Profile, { element }: Entry): XmlElement | undefined {
  const hangTime = profile
    .all('MCDataGroupHangTime')
    .find(({ start, end }) => start < element.start && element.end < end);
  return hangTime ?? (element.local === 'entry' ? element : undefined);
}
