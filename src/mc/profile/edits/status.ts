import { tokenOf } from '../../../xml/tree.js';
import { toBoolean, type Profile } from '../model/profile.js';
import { insertAt } from './insert.js';
import { markup } from './markup.js';
import { setText, type Splice } from './splices.js';

export function setStatus(profile: Profile, enabled: boolean): Splice[] {
  const stated = profile.all('./Status');
  if (stated.length === 0) return [insertAt(profile, '', markup('Status', String(enabled)))];
  return stated.filter((one) => toBoolean(tokenOf(one)) !== enabled).map((one) => setText(one, String(enabled)));
}
