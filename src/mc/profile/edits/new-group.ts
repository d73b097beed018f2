import type { XmlElement } from '../../../xml/tree.js';
import { groupElement } from '../explain/groups.js';
import { networks, type Entry } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { entryOf, namedUri, type Named } from './entries.js';
import { completed } from './insert.js';
import { copyOf, markup, type Markup } from './markup.js';
import { declaredAt } from './places.js';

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
  const info = `${network}/MC_GroupInfo`;
  if (declaredAt(profile, `${info}/entry`)) {
    const extensions = model ? profile.below(model.element, 'anyExt') : [];
    const servers = extensions.flatMap((extension) => inherited(profile, extension));
    const content = [...namedUri(group), ...(servers.length > 0 ? [markup('anyExt', servers)] : [])];
    return markup('entry', content, { index: '1' });
  }
  const id = entryOf(profile, `${info}/MC_-Group-ID`, group);
  if (!model) return completed(profile, info, [id]);
  return markup(profile.spell('MC_GroupInfo'), [id, ...inherited(profile, groupElement(profile, model))]);
}
