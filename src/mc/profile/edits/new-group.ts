import type { XmlElement } from '../../../xml/tree.js';
import { groupElement, networks, type Entry } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { entryOf, namedUri, type Named } from './entries.js';
import { blankAt, completed } from './insert.js';
import { copyOf, markup, type Markup } from './markup.js';

// What a new group takes from its model. Areas and the message store are each group's own.
const INHERITED = [
  'GroupServerInfo',
  'GMS-Serv-Id',
  'GMS-App-Serv-Id',
  'IdMS-Token-Endpoint',
  'GroupKMSURI',
  'RelativePresentationPriority',
];

function inherited(profile: Profile, { children }: XmlElement): Markup[] {
  return children.filter((child) => INHERITED.includes(profile.nameOf(child))).map(copyOf);
}

/**
 * A group's own element in `network`: an `<entry>` of a list in MCPTT, else a `<…GroupInfo>`. Without a `neighbour`,
 * any other group is the model. The first of all names no servers, so the UE initial configuration's apply.
 */
export function newGroup(profile: Profile, network: string, group: Named, neighbour: Entry | undefined): Markup {
  const model = neighbour ?? networks(profile).flatMap(({ groups }) => groups)[0];
  const { path, id, within } = profile.edition.groups;
  if (!id) {
    const extensions = model ? profile.below(model.element, 'anyExt') : [];
    const servers = extensions.flatMap((extension) => inherited(profile, extension));
    const content = [...namedUri(group), ...(servers.length > 0 ? [markup('anyExt', servers)] : [])];
    return markup('entry', content, { index: '1' });
  }
  const place = `${network}/${path}`;
  const named = entryOf(profile, `${place}/${id}`, group);
  if (model) return markup(path, [named, ...inherited(profile, groupElement(profile, model))]);
  const facts = Object.values(within).flatMap(([name]) => blankAt(profile, `${place}/${name ?? ''}`) ?? []);
  return completed(profile, place, [named, ...facts]);
}
