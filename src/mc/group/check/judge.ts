import { packageFile } from '../../../runtime/package-file.js';
import { wrongRoot, type Rejection } from '../../../xcap/verdict.js';
import type { Validate } from '../../../xml/libxml.js';
import { tokenAt } from '../../../xml/path.js';
import { childrenNamed, lineOf, type XmlElement } from '../../../xml/tree.js';
import { judgeLeniently } from '../../lenient/judge.js';
import type { Strictness } from '../../lenient/rule.js';
import type { Verdict } from '../../verdict.js';
import { groupIdOf } from '../members.js';
import { GROUP_NAMESPACE } from '../names.js';
import { groupRules, groupSchema } from './rules.js';

/** Refuses only what has no single group ID, because that is its second address. All else is a finding. */
export function judgeGroup(root: XmlElement, validate: Validate, strictness: Strictness): Verdict {
  if (root.local !== 'group' || root.namespace !== GROUP_NAMESPACE)
    return wrongRoot(root, `<group> in the namespace ${GROUP_NAMESPACE}`);
  const [group, second] = childrenNamed(root, 'list-service');
  if (!group) return refuse(root, '<group> lacks <list-service>; add one, with the group ID as its uri');
  if (second) return refuse(second, 'a group document has one <list-service>; give each group a document of its own');
  const groupId = groupIdOf(root);
  if (!groupId) return refuse(group, 'the uri of <list-service> is empty or missing; give the group ID');

  const summary = { groupId, displayName: tokenAt(group, 'display-name') };
  const errors = validate(packageFile('schemas/group/group.xsd'));
  return judgeLeniently(root, { summary, schema: groupSchema, errors, rules: groupRules }, strictness);
}

function refuse(element: XmlElement, phrase: string): Rejection {
  return { valid: false, problems: [{ condition: 'constraint-failure', phrase, line: lineOf(element) }], omitted: 0 };
}
