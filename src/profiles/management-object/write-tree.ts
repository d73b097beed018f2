import { PERMISSIONS } from '../permissions/catalogue.js';
import { DECLARATION, indented, textElement } from './markup.js';
import { formatOf, IDENTIFIER, ITEM, occurrenceOf, permissionOf, type NodeRule, type ObjectNode } from './node.js';
import { TABLE } from './table/table.js';

const DDF_NAME = textElement('DDFName', IDENTIFIER);

// OMA DM 1.2: TNDS and the device description share one DTD.
function mgmtTree(root: readonly string[]): string {
  const content = indented(['<VerDTD>1.2</VerDTD>', ...root]);
  return [DECLARATION, '<MgmtTree xmlns="syncml:dmddf1.2">', ...content, '</MgmtTree>', ''].join('\n');
}

function nodeElement(name: string, content: readonly string[]): string[] {
  return ['<Node>', ...indented([textElement('NodeName', name), ...content]), '</Node>'];
}

function serialized({ rule, name, value, children }: ObjectNode): string[] {
  const type = rule === TABLE ? `<Type>${DDF_NAME}</Type>` : '';
  return nodeElement(name, [
    `<RTProperties><Format><${formatOf(rule)}/></Format>${type}</RTProperties>`,
    ...(value === undefined ? children.flatMap(serialized) : [textElement('Value', String(value))]),
  ]);
}

export function tndsOf(object: ObjectNode): string {
  return mgmtTree(serialized(object));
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
  return nodeElement(rule.name === ITEM ? '' : rule.name, [
    '<DFProperties>',
    ...indented(properties),
    '</DFProperties>',
    ...rule.children.flatMap(described),
  ]);
}

/** The device description (DDF) of the MCPTT user profile's management object. */
export function describeManagementObject(): string {
  return mgmtTree(described(TABLE));
}
