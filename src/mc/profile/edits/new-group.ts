import { Conflict } from '../../../xcap/conflict.js';
import type { XmlElement } from '../../../xml/tree.js';
import { groupElement } from '../explain/groups.js';
import { groupsIn, networksOf, type Entry } from '../model/entries.js';
import type { Profile } from '../model/profile.js';
import { namedUri, type Named } from './lists.js';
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

/** MCPTT: what the group's `<entry>` holds. Only Rel-19 keeps servers there. */
export function groupEntryContent(profile: Profile, group: Named, model: Entry | undefined): Markup[] {
  const extensions = model ? profile.below(model.element, 'anyExt') : [];
  const servers = extensions.flatMap((extension) => inherited(profile, extension));
  return [...namedUri(group), ...(servers.length > 0 ? [markup('anyExt', servers)] : [])];
}

/** MCVideo and MCData: the group's own element. Without a `neighbour`, any other group is the model. */
export function groupInfo(profile: Profile, group: Named, neighbour: Entry | undefined): Markup {
  const { service, name } = profile.edition;
  const model = neighbour ?? networksOf(profile).flatMap((network) => groupsIn(profile, network))[0];
  if (!model && (service !== 'mcvideo' || name !== 'rel19')) {
    const phrase = 'a group needs servers here, and there is no other group to take them from; add the first as XML';
    throw Conflict.of('constraint-failure', phrase);
  }
  const id = model?.element.local === 'entry' ? [markup('entry', namedUri(group), { index: '1' })] : namedUri(group);
  const servers = model ? inherited(profile, groupElement(profile, model)) : [];
  return markup(profile.spell('MC_GroupInfo'), [markup(profile.spell('MC_-Group-ID'), id), ...servers]);
}
