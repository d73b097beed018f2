import { wrongRoot, type Judge } from '../xcap/verdict.js';
import type { XmlElement } from '../xml/tree.js';
import { configurationUsageOf } from './configuration/address.js';
import { hasSchema, judgeConfiguration, type ConfigurationRules } from './configuration/check/judge.js';
import { judgeGroup } from './group/check/judge.js';
import { GROUP_NAMESPACE, GROUPS_AUID } from './group/names.js';
import { judgeProfile, type ProfileRules } from './profile/check/judge.js';
import type { ProfileFile } from './profile/check/read-profile.js';
import { validateBy, type Validation as ProfileValidation } from './profile/check/validate.js';
import { NAMESPACES, profileAuid, SERVICES } from './services.js';
import type { Verdict } from './verdict.js';

export type ValidateOptions = ProfileRules & ConfigurationRules;

export interface Validation extends ProfileValidation {
  /** The usage that the root element belongs to. */
  readonly auid: string | null;
  /** No schema is known of this usage, so "valid" says no more than "well-formed". */
  readonly formOnly?: true;
}

interface Kind extends Pick<Validation, 'auid' | 'formOnly'> {
  readonly judge: Judge<Verdict>;
}

/** The server's verdict on a profile, a configuration or a group, less what depends on other documents or an address. */
export function validate(file: ProfileFile, options: ValidateOptions = {}): Validation {
  let usage: Omit<Kind, 'judge'> = { auid: null };
  const validation = validateBy(file, (root, validateAgainst) => {
    const { judge, ...itsUsage } = kindOf(root, options);
    usage = itsUsage;
    return judge(root, validateAgainst);
  });
  return { ...validation, ...usage };
}

function kindOf(root: XmlElement, options: ValidateOptions): Kind {
  const service = SERVICES.find((candidate) => NAMESPACES[candidate] === root.namespace);
  if (service) return { auid: profileAuid(service), judge: (...given) => judgeProfile(...given, options) };
  if (root.namespace === GROUP_NAMESPACE)
    return { auid: GROUPS_AUID, judge: (...given) => judgeGroup(...given, options) };
  const usage = configurationUsageOf(root);
  if (usage) {
    const judge: Kind['judge'] = (...given) => judgeConfiguration(...given, usage, options);
    return { auid: usage.auid, judge, ...(!hasSchema(usage.auid, options) && { formOnly: true }) };
  }
  const expected = `a user profile in ${Object.values(NAMESPACES).join(' or ')}, a configuration or a group`;
  return { auid: null, judge: () => wrongRoot(root, expected) };
}
