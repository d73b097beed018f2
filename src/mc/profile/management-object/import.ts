import { quote } from '../../../xcap/refusal.js';
import { COMMON_POLICY, NAMESPACES } from '../../services.js';
import { validate } from '../check/validate.js';
import { mcpttRel16 } from '../editions/mcptt-rel16.js';
import { compose } from './compose.js';
import { nodesOf, type ObjectNode } from './node.js';
import { refusal, refuseAny, type Note } from './notes.js';
import { append, documentOf, put, reach, type Outline } from './outline.js';
import { readTnds } from './read-tnds.js';
import { recognize } from './recognize.js';
import { COMMON, USER_ID } from './table/common.js';
import { PROFILE } from './table/table.js';

export interface ImportedProfile {
  /** A valid MCPTT profile of Rel-16. */
  readonly xml: string;
  /** What was left out or filled in, and the findings of the profile. */
  readonly notes: readonly Note[];
}

/** The profile that a TNDS file holds, given as its bytes in any encoding or as its text. Throws for a bad one. */
export function importManagementObject(tnds: Uint8Array | string): ImportedProfile {
  const read = readTnds(tnds);
  const { object, notes: unknown } = recognize(read.tree);
  const notes = [...read.notes, ...unknown];
  const { xml, origins } = documentOf(outlineOf(withoutIncomplete(withOneProfile(object, notes), notes), notes));

  const { problems, findings } = validate(xml, { editions: { mcptt: [mcpttRel16.name] } });
  const atOrigin = (lineInProfile: number, message: string): Note => {
    const { path, line } = origins[lineInProfile - 1] ?? object;
    return { path, line, message };
  };
  refuseAny(problems.map(({ line, message }) => atOrigin(line, `this makes no valid profile: ${message}`)));
  const found = findings.map(({ id, line, message }) =>
    atOrigin(line, `the profile has a finding: ${message} [${id}]`),
  );
  return { xml, notes: [...notes, ...found] };
}

// TS 24.483 §5.2.5 lets one object hold several profiles.
function withOneProfile(object: ObjectNode, notes: Note[]): ObjectNode {
  const profiles = object.children.filter(({ rule }) => rule === PROFILE);
  const chosen = profiles.find(({ children }) => children.some(({ rule }) => rule === COMMON));
  for (const { path, line } of profiles.filter((profile) => profile !== chosen)) {
    notes.push({ path, line, message: 'left out: one profile is imported, the first that has a Common node' });
  }
  return { ...object, children: object.children.filter((child) => child.rule !== PROFILE || child === chosen) };
}

function withoutIncomplete(node: ObjectNode, notes: Note[]): ObjectNode {
  const isWhole = (child: ObjectNode): boolean => {
    const { rule, path, line } = child;
    if (!rule.needs || (rule.type ? node : child).children.some(({ name }) => name === rule.needs)) return true;
    const lost = nodesOf(child).flatMap(({ name, value }) =>
      value === undefined ? [] : `${name} ${quote(String(value))}`,
    );
    const message = `left out: a profile cannot hold it without a ${rule.needs}; add one to keep ${lost.join(', ') || 'it'}`;
    notes.push({ path, line, message });
    return false;
  };
  return { ...node, children: node.children.filter(isWhole).map((child) => withoutIncomplete(child, notes)) };
}

// The management object has no XUI-URI, so the user ID stands in for it.
function userOf(object: ObjectNode): string {
  const nodes = nodesOf(object);
  const user = nodes.find(({ rule }) => rule === USER_ID);
  if (user?.value) return String(user.value);
  const common = nodes.find(({ rule }) => rule === COMMON);
  throw refusal({
    path: `${common?.path ?? `${object.path}/${PROFILE.name}/${COMMON.name}`}/${USER_ID.name}`,
    line: (user ?? common ?? object).line,
    message: "it is absent or empty; give the user's MCPTT ID",
  });
}

function outlineOf(origin: ObjectNode, notes: Note[]): Outline {
  const attributes = new Map([
    ['xmlns', NAMESPACES.mcptt],
    ['xmlns:cp', COMMON_POLICY],
    ['XUI-URI', userOf(origin)],
  ]);
  const root: Outline = { name: 'mcptt-user-profile', origin, attributes, children: [] };
  const rule = reach(root, 'cp:ruleset/cp:rule', origin);
  put(rule, '@id', 'permissions', origin);
  append(rule, 'cp:conditions', origin);
  const actions = append(rule, 'cp:actions', origin);
  compose({ notes, actions, groups: [] }, origin, root);

  // Their order is free; this is the one in which the standard lists them.
  const rank = ({ name, children }: Outline): number => (name === 'cp:ruleset' ? 2 : Math.min(children.length, 1));
  for (const { children } of [root, actions]) children.sort((a, b) => rank(a) - rank(b));
  return root;
}
