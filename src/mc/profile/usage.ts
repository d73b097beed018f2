import { checkForm } from '../../xcap/verdict.js';
import type { TreeLimits } from '../../xml/scanner.js';
import { NAMESPACES, profileAuid, type Service } from '../services.js';
import type { Usage } from '../usage.js';
import { aliasedProfile, checkCollection } from './check/collection.js';
import { judgeProfile, type ProfileRules } from './check/judge.js';

export function profileUsage(service: Service, rules: ProfileRules, limits: TreeLimits, aliases: boolean): Usage {
  return {
    auid: profileAuid(service),
    mediaType: `application/vnd.3gpp.${service}-user-profile+xml`,
    namespace: NAMESPACES[service],
    trees: ['users'],
    policy: 'user-profile',
    service,
    check: (bytes, address) =>
      checkForm(bytes, limits, (root, validate) => judgeProfile(root, validate, rules, { service, address })),
    checkCollection: (member, others) => checkCollection(member, others, rules),
    alias: aliases ? (name, members) => aliasedProfile(service, name, members) : undefined,
  };
}
