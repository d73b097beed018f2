import { PERMISSIONS } from '../permissions/catalogue.js';
import { DECLARATION, textElement } from './markup.js';
import { formatOf, IDENTIFIER, ITEM, occurrenceOf, permissionOf, type NodeRule, type ObjectNode } from './node.js';
import { TABLE } from './table/table.js';

const DDF_NAME = textElement('DDFName', IDENTIFIER);

// OMA DM 1.2: TNDS and the device description share one DTD, and differ in what a node says of itself.
function mgmtTree<Node extends { readonly children: readonly Node[] }>(
  root: Node,
  contentOf: (node: Node) => string[],
): string {
  const lines = [DECLARATION, '<MgmtTree xmlns="syncml:dmddf1.2">', '  <VerDTD>1.2</VerDTD>'];
  const write = (node: Node, indent: string): void => {
    lines.push(`${indent}<Node>`, ...contentOf(node).map((line) => `${indent}  ${line}`));
    for (const child of node.children) write(child, `${indent}  `);
    lines.push(`${indent}</Node>`);
  };
  write(root, '  ');
  return `${lines.join('\n')}\n</MgmtTree>\n`;
}

function serialized({ rule, name, value }: ObjectNode): string[] {
  const type = rule === TABLE ? `<Type>${DDF_NAME}</Type>` : '';
  return [
    textElement('NodeName', name),
    `<RTProperties><Format><${formatOf(rule)}/></Format>${type}</RTProperties>`,
    ...(value === undefined ? [] : [textElement('Value', String(value))]),
  ];
}

export function tndsOf(object: ObjectNode): string {
  return mgmtTree(object, serialized);
}

function described(rule: NodeRule): string[] {
  const permission = PERMISSIONS.mcptt.get(permissionOf(rule) ?? '');
  const fallback = permission?.default ?? null;
  const description = [
    permission?.meaning,
    rule.clause && `TS 24.483 clause 5.2.${rule.clause}`,
    rule.inferred && 'The path is inferred',
  ].filter(Boolean);
  const properties = [
    '<AccessType><Get/><Replace/></AccessType>',
    ...(fallback === null ? [] : [textElement('DefaultValue', String(fallback))]),
    ...(description.length > 0 ? [textElement('Description', `${description.join('. ')}.`)] : []),
    `<DFFormat><${formatOf(rule)}/></DFFormat>`,
    `<Occurrence><${occurrenceOf(rule)}/></Occurrence>`,
    `<DFType>${rule.type ? '<MIME>text/plain</MIME>' : rule === TABLE ? DDF_NAME : '<DDFName/>'}</DFType>`,
  ];
  const name = textElement('NodeName', rule.name === ITEM ? '' : rule.name);
  return [name, '<DFProperties>', ...properties.map((line) => `  ${line}`), '</DFProperties>'];
}

/** The device description (DDF) of the MCPTT user profile's management object. */
export function describeManagementObject(): string {
  return mgmtTree(TABLE, described);
}
