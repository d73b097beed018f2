// RFC 5261 on @xmldom/xmldom and xpath. It shares no code with the server, and refuses all that the RFC does.
import assert from 'node:assert/strict';
import xpath from 'xpath';

const [ELEMENT, ATTRIBUTE, TEXT, CDATA, INSTRUCTION, COMMENT] = [1, 2, 3, 4, 7, 8];
const XML = 'http://www.w3.org/XML/1998/namespace';

/** Applies the children of a `<document>` of an XCAP diff document to `target`, in place. */
export function applyPatch(target, report) {
  for (const operation of report.children) {
    assert.equal(operation.namespaceURI, 'urn:ietf:params:xml:ns:xcap-diff');
    if (operation.localName === 'body-not-changed') continue;
    const resolve = (prefix) => (prefix === 'xml' ? XML : operation.lookupNamespaceURI(prefix));
    const sel = operation.getAttribute('sel');
    const found = xpath.selectWithResolver(sel, target, { lookupNamespaceURI: resolve });
    assert.equal(found.length, 1, `${sel} locates ${found.length} nodes`);
    const content = [...operation.childNodes].map((node) => target.importNode(node, true));
    ({ add, replace, remove })[operation.localName](found[0], operation, content, resolve);
    // §4.3.5, §4.5.6: texts that come to stand side by side are one.
    target.documentElement.normalize();
  }
  return target;
}

function add(node, operation, content, resolve) {
  const name = operation.getAttribute('type')?.slice(1);
  if (name) {
    assert(!node.hasAttribute(name), `${name} is there already`);
    const namespace = name.includes(':') ? resolve(name.split(':')[0]) : null;
    return node.setAttributeNS(namespace, name, operation.textContent);
  }
  const [parent, next] = {
    append: [node, null],
    prepend: [node, node.firstChild],
    before: [node.parentNode, node],
    after: [node.parentNode, node.nextSibling],
  }[operation.getAttribute('pos') ?? 'append'];
  for (const added of content) parent.insertBefore(added, next);
}

function replace(node, operation, content) {
  if (node.nodeType === ATTRIBUTE) {
    return node.ownerElement.setAttributeNS(node.namespaceURI, node.name, operation.textContent);
  }
  assert.deepEqual(
    content.map(({ nodeType }) => nodeType),
    [node.nodeType],
  );
  const { parentNode, nextSibling } = node;
  parentNode.removeChild(node);
  parentNode.insertBefore(content[0], nextSibling);
}

function remove(node, operation) {
  if (node.nodeType === ATTRIBUTE) return node.ownerElement.removeAttributeNode(node);
  const { previousSibling: before, nextSibling: after, parentNode } = node;
  for (const space of { before: [before], after: [after], both: [before, after] }[operation.getAttribute('ws')] ?? []) {
    assert(space?.nodeType === TEXT && /^[ \t\r\n]+$/.test(space.data), 'ws names no white space');
    parentNode.removeChild(space);
  }
  parentNode.removeChild(node);
}

/** All that Canonical XML with comments keeps of a node, as plain data. */
export function canonical(node) {
  if (node.nodeType === COMMENT) return { comment: node.data };
  if (node.nodeType === INSTRUCTION) return { instruction: node.target, data: node.data };
  const children = [];
  for (const child of node.childNodes) {
    if (![TEXT, CDATA].includes(child.nodeType)) children.push(canonical(child));
    else if (typeof children.at(-1) === 'string') children.push(children.pop() + child.data);
    else if (node.nodeType === ELEMENT && child.data) children.push(child.data);
  }
  const attributes = [...(node.attributes ?? [])].map((one) => [`${one.name} ${one.namespaceURI ?? ''}`, one.value]);
  return { name: node.nodeName, namespace: node.namespaceURI || '', ...Object.fromEntries(attributes), children };
}
