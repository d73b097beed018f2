import { packageFile } from '../../../runtime/package-file.js';
import type { Validate } from '../../../xml/libxml.js';
import { tokenAt } from '../../../xml/path.js';
import type { XmlElement } from '../../../xml/tree.js';
import { judgeLeniently } from '../../lenient/judge.js';
import type { FindingRow, Rule, Strictness } from '../../lenient/rule.js';
import { judgePlain } from '../../plain-usage.js';
import type { Usage } from '../../usage.js';
import type { Verdict } from '../../verdict.js';
import { configurationSchema } from './rule.js';
import { fileAvailability, serviceRules } from './service-rules.js';
import { mcpttUeRules } from './ue-rules.js';

export interface ConfigurationRules extends Strictness {
  /** By AUID, an XSD that takes the place of ours, and whose errors refuse. */
  readonly schemas?: Readonly<Partial<Record<string, string>>> | undefined;
}

/** By AUID. No schema is known of the MCData UE configuration. */
const CHECKS: Readonly<Record<string, readonly [schema: string, rules: readonly Rule[]]>> = {
  'org.3gpp.mcptt.ue-init-config': ['ue-init-config', []],
  'org.3gpp.mcptt.ue-config': ['mcptt-ue-config', mcpttUeRules],
  'org.3gpp.mcvideo.ue-config': ['mcvideo-ue-config', []],
  'org.3gpp.mcptt.service-config': ['mcptt-service-config', serviceRules],
  'org.3gpp.mcvideo.service-config': ['mcvideo-service-config', serviceRules],
  'org.3gpp.mcdata.service-config': ['mcdata-service-config', [...serviceRules, fileAvailability]],
};

export const CONFIGURATION_FINDINGS: readonly FindingRow[] = [
  configurationSchema,
  ...new Set(Object.values(CHECKS).flatMap(([, rules]) => rules)),
];

/** Whether more than the form of this usage's documents is checked. */
export function hasSchema(auid: string, { schemas }: ConfigurationRules): boolean {
  return auid in CHECKS || !!schemas?.[auid];
}

export function judgeConfiguration(
  root: XmlElement,
  validate: Validate,
  { auid, namespace }: Pick<Usage, 'auid' | 'namespace'>,
  settings: ConfigurationRules,
): Verdict {
  const given = settings.schemas?.[auid];
  const plain = judgePlain(root, validate, namespace, given);
  if (!plain.valid) return plain;
  const [ours, rules = []] = CHECKS[auid] ?? [];
  const errors = ours && !given ? validate(packageFile(`schemas/configuration/${ours}.xsd`)) : [];
  const summary = { displayName: tokenAt(root, 'name') };
  return judgeLeniently(root, { summary, schema: configurationSchema, errors, rules }, settings);
}
