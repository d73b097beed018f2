import { Conflict, formProblem } from '../../xcap/conflict.js';
import { utf8Text } from '../../xml/encoding.js';
import { XmlError } from '../../xml/error.js';
import { scan, type TreeLimits } from '../../xml/scanner.js';
import { childrenNamed, type XmlElement } from '../../xml/tree.js';

export const GMOP_TYPE = 'application/vnd.3gpp.GMOP+xml';
const NAMESPACE = 'urn:3gpp:ns:mcpttGMOP:1.0';
const READ = 'get-excluding-memberlist';

/** TS 24.481 §7.3: throws `Conflict` for any request but the read without members. */
export function requireMemberlessRead(body: Buffer, limits: TreeLimits): void {
  const root = scanned(body, limits);
  const isGmop = root.namespace === NAMESPACE && root.local === 'document';
  const asked = isGmop ? childrenNamed(root, 'request').flatMap(({ children }) => children) : [];
  const ours = asked.filter(({ namespace }) => namespace === NAMESPACE).map(({ local }) => local);
  const regrouping = ours.find((name) => name.startsWith('group-regroup'));
  if (regrouping) {
    const phrase = `this server does not regroup, so it refuses <${regrouping}>; store a group document with PUT instead`;
    throw Conflict.of('constraint-failure', phrase);
  }
  if (ours.includes(READ)) return;
  const phrase = `the only GMOP request here is <document xmlns="${NAMESPACE}"><request><${READ}/></request></document>`;
  throw Conflict.of('schema-validation-error', phrase);
}

function scanned(body: Buffer, limits: TreeLimits): XmlElement {
  try {
    return scan(utf8Text(body), limits);
  } catch (error) {
    throw error instanceof XmlError ? new Conflict([formProblem(error)]) : error;
  }
}
