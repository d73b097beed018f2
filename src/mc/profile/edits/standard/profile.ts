import { NO_LIMITS, scan } from '../../../../xml/scanner.js';
import { COMMON_POLICY, NAMESPACES, TITLES, type Service } from '../../../services.js';
import { meantProfile } from '../../model/meant.js';
import type { Blanks } from './blanks.js';
import { standardActions } from './permissions.js';
import { PARTS } from './services.js';
import { block, entry, id, leaf, lines } from './text.js';

/** A profile with no findings, for on-network use, in a form that the service's newest edition takes. */
export function standardProfile(service: Service, blanks: Blanks): string {
  const title = TITLES[service];
  const { user, index, organisation, implicit, affiliations } = blanks;
  const own = PARTS[service](blanks, title);
  const root = `${service}-user-profile xmlns="${NAMESPACES[service]}" xmlns:cp="${COMMON_POLICY}"
    XUI-URI="${user.uri}" user-profile-index="${index}"`;
  const settings = lines(
    leaf('Status', 'true'),
    block(
      'Common index="1"',
      block('UserAlias', `<alias-entry index="1">${user.name}</alias-entry>`),
      id(`${title}UserID`, user),
      leaf('ParticipantType', 'first responder'),
      leaf('MissionCriticalOrganization', organisation),
      own.common,
    ),
    block(
      'OnNetwork index="1"',
      own.groups,
      leaf('MaxAffiliationsN2', affiliations),
      implicit((each) => block('ImplicitAffiliations', each(entry))),
      own.network,
    ),
  );
  const meant = meantProfile(scan(block(root, settings), NO_LIMITS), service);
  if (!meant) throw new Error(`no edition of ${service} reads the standard profile`);
  const { plain, extensions } = standardActions(meant.edition);
  const actions = block('cp:actions', ...plain, extensions.length > 0 ? block('anyExt', ...extensions) : '');
  const ruleset = block('cp:ruleset', block('cp:rule id="permissions"', '<cp:conditions/>', actions));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${block(root, settings, ruleset)}\n`;
}
