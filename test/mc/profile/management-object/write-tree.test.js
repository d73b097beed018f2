import { DOMParser } from '@xmldom/xmldom';
import { expect, it } from 'vitest';
import xpath from 'xpath';
import { describeManagementObject, exportManagementObject } from '../../../../src/index.js';
import { completeProfile } from '../../../support/profiles.js';

const IDENTIFIER = 'urn:oma:mo:ext-3gpp-MCPTT-user-profile:1.0';
const select = xpath.useNamespaces({ d: 'syncml:dmddf1.2' });
const parsed = (xml) => new DOMParser().parseFromString(xml, 'text/xml');
const ddf = parsed(describeManagementObject());
const tnds = parsed(exportManagementObject(completeProfile('mcptt-rel16')).tnds);

const nameOf = (node) => select('string(d:NodeName)', node).replace(/^(\d*|MCPTTUserProfile)$/, '<x>');
const pathOf = (node) => (node.localName === 'Node' ? `${pathOf(node.parentNode)}/${nameOf(node)}` : '');
const byPath = (document, expression) =>
  Array.from(document.getElementsByTagName('Node'), (node) => [pathOf(node), select(expression, node)]);

it('names the object on the root of both trees', () => {
  expect(select('string(/d:MgmtTree[d:VerDTD="1.2"]/d:Node/d:RTProperties/d:Type/d:DDFName)', tnds)).toBe(IDENTIFIER);
  expect(select('string(/d:MgmtTree[d:VerDTD="1.2"]/d:Node/d:DFProperties/d:DFType/d:DDFName)', ddf)).toBe(IDENTIFIER);
});

it('describes each exported node with its format', () => {
  const exported = Object.fromEntries(byPath(tnds, 'local-name(d:RTProperties/d:Format/*)'));
  expect(exported['/<x>/<x>/OffNetwork/MCPTTGroupInfo/<x>/Entry/MCPTTGroupID']).toBe('chr');
  expect(exported['/<x>/<x>/OnNetwork/ImplicitAffiliations']).toBe('node');
  expect(Object.fromEntries(byPath(ddf, 'local-name(d:DFProperties/d:DFFormat/*)'))).toMatchObject(exported);
});

it('describes occurrence and defaults, and has no values', () => {
  const properties = 'concat(local-name(d:DFProperties/d:Occurrence/*), d:DFProperties/d:DefaultValue)';
  expect(Object.fromEntries(byPath(ddf, properties))).toMatchObject({
    '/<x>/<x>': 'OneOrMore',
    '/<x>/<x>/OnNetwork': 'ZeroOrOne',
    '/<x>/<x>/OnNetwork/AllowedRegroup': 'One',
    '/<x>/<x>/Common/PrivateCall/AllowedMediaProtection': 'Onetrue',
  });
  expect(ddf.getElementsByTagName('Value')).toHaveLength(0);
});
