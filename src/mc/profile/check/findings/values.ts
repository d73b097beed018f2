import { quote } from '../../../../xcap/refusal.js';
import { tokenOf } from '../../../../xml/tree.js';
import { conventionalName, indexInName } from '../../../services.js';
import { attributeToken, toInteger } from '../../model/profile.js';
import { hasOctets } from '../constraints.js';
import { semantics, structure, type CrossCheck } from './rule.js';

// These hold the address of a server and no ID. Where one is empty, the UE initial configuration's value applies.
const SERVER = /KMS|^GMS-|^IdMS-/i;
const URI = /^[a-z][a-z\d+.-]*:\S+$/i;

/** Checks of single values. */
export const valueRules: readonly CrossCheck[] = [
  {
    id: 'invalid-id',
    clause: semantics,
    check(profile, raise) {
      for (const element of profile.all('uri-entry')) {
        const id = tokenOf(element);
        if (URI.test(id)) continue;
        const holder = element.parent?.local === 'entry' ? element.parent.parent : element.parent;
        if (!holder || SERVER.test(holder.local)) continue;
        const fault = id ? `${quote(id)} in <${holder.local}> is no URI` : `in <${holder.local}> is empty`;
        raise(element, `The ID ${fault}. Give one such as sip:name@example.org.`);
      }
    },
  },
  {
    id: 'repeated-index',
    clause: semantics,
    check(profile, raise) {
      for (const { children } of profile.elements) {
        if (children.length < 2) continue;
        let seen: Set<string> | undefined;
        for (const child of children) {
          const index = child.attributes.length > 0 ? attributeToken(child, 'index') : undefined;
          const name = index === undefined ? '' : profile.nameOf(child);
          if (index === undefined || !name) continue;
          const key = `${name} ${index}`;
          if (seen?.has(key))
            raise(child, `Another <${child.local}> has the index ${quote(index)}. Give each its own.`);
          (seen ??= new Set()).add(key);
        }
      }
    },
  },
  {
    id: 'speed-range',
    clause: semantics,
    check(profile, raise) {
      for (const speed of profile.all('Speed')) {
        const least = toInteger(profile.value('MinimumSpeed', speed)) ?? 0;
        const most = toInteger(profile.value('MaximumSpeed', speed)) ?? Infinity;
        if (least > most)
          raise(speed, `<MinimumSpeed> ${least} is above <MaximumSpeed> ${most}, so no speed matches. Swap them.`);
      }
    },
  },
  {
    id: 'draft-priority-range',
    clause: semantics,
    check(profile, raise) {
      const { highestPriority } = profile.edition;
      if (highestPriority === undefined) return;
      for (const element of profile.all('Priority')) {
        const priority = toInteger(tokenOf(element)) ?? 0;
        if (priority > highestPriority)
          raise(element, `<Priority> is ${priority}. In this edition, give 0 to ${highestPriority}.`);
      }
    },
  },
  {
    id: 'draft-recipient-uri',
    clause: structure,
    check(profile, raise) {
      for (const element of profile.edition.dialled.flatMap((path) => profile.all(`${path}/uri-entry`))) {
        const id = tokenOf(element);
        if (URI.test(id) && !/^(?:sips?|tel):/i.test(id))
          raise(element, `${quote(id)} cannot be called. Give a sip: or tel: URI.`);
      }
    },
  },
  {
    id: 'discovery-group-length',
    clause: semantics,
    check(profile, raise) {
      for (const element of profile.all('DiscoveryGroupID')) {
        const id = tokenOf(element);
        if (!hasOctets(id, 3)) raise(element, `<DiscoveryGroupID> is ${quote(id)}. Give 6 hexadecimal digits.`);
      }
    },
  },
  {
    id: 'unconventional-name',
    clause: semantics,
    check(profile, raise, name) {
      const { root, edition } = profile;
      if (name === undefined || (edition.numbered && indexInName(edition.service, name) !== undefined)) return;
      if (name === profile.value('ProfileName')) return;
      const index = toInteger(attributeToken(root, 'user-profile-index')) ?? 0;
      const cure = edition.numbered ? `${conventionalName(edition.service, index)}, or ` : '';
      raise(root, `Clients may not find a profile under the name ${quote(name)}. Name it ${cure}as its <ProfileName>.`);
    },
  },
];
