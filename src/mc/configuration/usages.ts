import { checkForm } from '../../xcap/verdict.js';
import type { TreeLimits } from '../../xml/scanner.js';
import type { Service } from '../services.js';
import type { Usage } from '../usage.js';
import { judgeConfiguration, type ConfigurationRules } from './check/judge.js';

type Kind = 'ue-init-config' | 'ue-config' | 'service-config';

function configuration(service: Service, kind: Kind, namespace: string): Omit<Usage, 'check'> {
  return {
    auid: `org.3gpp.${service}.${kind}`,
    mediaType: `application/vnd.3gpp.${service}-${kind}+xml`,
    namespace,
    trees: [kind === 'service-config' ? 'global' : 'users'],
    // global/[<organisation>/]<name>.xml
    subdirectories: kind === 'service-config' ? 1 : 0,
    policy: kind,
    service,
  };
}

/** The other documents that an MC client fetches. One initial configuration serves all three services. */
export const CONFIGURATION_USAGES: readonly Omit<Usage, 'check'>[] = [
  configuration('mcptt', 'ue-init-config', 'urn:3gpp:mcptt:mcpttUEinitConfig:1.0'),
  configuration('mcptt', 'ue-config', 'urn:3gpp:mcptt:mcpttUEConfig:1.0'),
  configuration('mcvideo', 'ue-config', 'urn:3gpp:mcvideo:mcvideoUEConfig:1.0'),
  // Its namespace is not known, so any is accepted.
  configuration('mcdata', 'ue-config', ''),
  configuration('mcptt', 'service-config', 'urn:3gpp:ns:mcpttServiceConfig:1.0'),
  configuration('mcvideo', 'service-config', 'urn:3gpp:ns:mcvideoServiceConfig:1.0'),
  configuration('mcdata', 'service-config', 'urn:3gpp:ns:mcdataServiceConfig:1.0'),
];

export function configurationUsages(rules: ConfigurationRules, limits: TreeLimits): Usage[] {
  return CONFIGURATION_USAGES.map((declaration) => ({
    ...declaration,
    check: (bytes) =>
      checkForm(bytes, limits, (root, validate) => judgeConfiguration(root, validate, declaration, rules)),
  }));
}
