// Names count in any namespace: a group that breaks its schema is stored all the same, and must hide its members too.
import { normalizeXui } from '../../xcap/address.js';
import { attributeOf, collapse, elementsOf, tokenOf, type XmlElement } from '../../xml/tree.js';
import { SERVICES, type Service } from '../services.js';

export interface GroupMember {
  readonly entry: XmlElement;
  readonly name: string | undefined;
  /** The entry's URI, which is the MCPTT ID. */
  readonly uri: string;
  /** The member's ID in each service; the entry's URI where it gives no other. */
  readonly ids: Readonly<Record<Service, string>>;
}

export function named(parent: XmlElement, local: string): XmlElement[] {
  return parent.children.filter((child) => child.local === local);
}

export function token(element: XmlElement, attribute: string): string | undefined {
  const value = attributeOf(element, attribute)?.value;
  return value === undefined ? undefined : collapse(value);
}

/** Normalised; absent for what is no group document. */
export function groupIdOf(root: XmlElement): string | undefined {
  const [service] = named(root, 'list-service');
  const id = service && token(service, 'uri');
  return id ? normalizeXui(id) : undefined;
}

export function listsOf(root: XmlElement): XmlElement[] {
  return named(root, 'list-service').flatMap((service) => named(service, 'list'));
}

export function membersOf(root: XmlElement): GroupMember[] {
  const entries = listsOf(root).flatMap((list) => named(list, 'entry'));
  return entries.map((entry) => {
    const uri = token(entry, 'uri') ?? '';
    const below = elementsOf(entry);
    const idIn = (service: Service): string => {
      const own = below.find(({ local }) => local === `${service}-${service}-id`);
      return (own && (token(own, 'uri') ?? tokenOf(own))) || uri;
    };
    const [name] = named(entry, 'display-name').map(tokenOf);
    return { entry, name, uri, ids: { mcptt: uri, mcvideo: idIn('mcvideo'), mcdata: idIn('mcdata') } };
  });
}

/** Whether the group lists this user, in one service or in any. `keyOf` tells which spellings are one user. */
export function listsUser(root: XmlElement, user: string, keyOf: (id: string) => string, service?: Service): boolean {
  const key = keyOf(user);
  return membersOf(root).some(({ ids }) => (service ? [service] : SERVICES).some((one) => keyOf(ids[one]) === key));
}
