import { checkForm } from '../../xcap/verdict.js';
import type { TreeLimits } from '../../xml/scanner.js';
import type { Strictness } from '../lenient/rule.js';
import type { Usage } from '../usage.js';
import { judgeGroup } from './check/judge.js';
import { GROUP_NAMESPACE, GROUP_TYPE, GROUPS_AUID } from './names.js';

// TS 24.481
export function groupUsage(strictness: Strictness, limits: TreeLimits): Usage {
  return {
    auid: GROUPS_AUID,
    mediaType: GROUP_TYPE,
    namespace: GROUP_NAMESPACE,
    trees: ['users', 'global'],
    policy: 'group',
    check: (bytes) => checkForm(bytes, limits, (root, validate) => judgeGroup(root, validate, strictness)),
  };
}
