import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { describeManagementObject, exportManagementObject, importManagementObject } from '../../../../src/index.js';
import { changed, completeProfile } from '../../../support/profiles.js';
import { mgmtTree, OBJECT, tndsWith, USER } from '../../../support/tnds.js';

const PROFILE = changed(completeProfile('mcptt-rel16'), 'Engine 7<', 'Löschzug 7<');
const { tnds, nodes } = exportManagementObject(PROFILE);
const DOCTYPE = '<!DOCTYPE MgmtTree PUBLIC "-//OMA//DTD-DM-DDF 1.2//EN"\n "dm_ddf-v1_2.dtd"';

describe('TNDS as tools write it', () => {
  const encoded = (name, options) => iconv.encode(changed(tnds, 'UTF-8', name), name, options);
  const flat = Object.entries(nodes).flatMap(([path, value]) => {
    const [, parent, name] = /^(.*)\/(.*)$/.exec(path);
    return `<Node><NodeName>${name}</NodeName><Path>${parent}/</Path><Value>${value}</Value></Node>`;
  });

  it.each([
    ['UTF-16', encoded('UTF-16', { addBOM: true })],
    ['ISO-8859-1', encoded('ISO-8859-1')],
    ['a byte-order mark and CRLF', Buffer.from(`\uFEFF${changed(tnds, /\n/g, '\r\n')}`)],
    ['a prefix', changed(changed(tnds, /<(\/?)(?=\w)/g, '<$1dm:'), 'xmlns=', 'xmlns:dm=')],
    ['no namespace', changed(tnds, / xmlns="[^"]*"/, '')],
    ['CDATA', changed(tnds, /<Value>(.*)</g, '<Value><![CDATA[$1]]><')],
    ['padded numbers and booleans', changed(tnds, /<Value>(\d+|true)</g, '<Value>\n $1\n<')],
    ['other names for <x>', changed(tnds, /<NodeName>(\d+)/g, (_, number) => `<NodeName>item ${9 - number}`)],
    ['no names for <x>', changed(tnds, /<NodeName>\d+/g, '<NodeName>')],
    ['no RTProperties', changed(tnds, /<RTProperties>.*/g, '')],
    ['a Path on the root', changed(tnds, '</NodeName>', '$&<Path>./3GPP/MCS</Path>')],
    ['a Path on a nested node', changed(tnds, 'Common</NodeName>', `$&<Path>${OBJECT}/1</Path>`)],
    ['a Path on every leaf and no nesting', mgmtTree(flat)],
    ['a reference to the DTD', changed(tnds, '<MgmtTree', `${DOCTYPE}>\n$&`)],
  ])('%s gives the same profile', (_, file) => {
    expect(importManagementObject(file).xml).toBe(importManagementObject(tnds).xml);
  });

  it('lists other objects, and properties that a profile cannot hold', () => {
    const other = changed(tnds, '</MgmtTree>', '<Node><NodeName>DevInfo</NodeName></Node>$&');
    const { notes } = importManagementObject(changed(other, '<RTProperties>', '$&<ACL>Get=*</ACL>'));
    expect(notes.slice(0, 2).map(({ path }) => path)).toEqual(['<ACL>', './DevInfo']);
  });
});

describe('what is refused', () => {
  it.each([
    ['a DOCTYPE with declarations', changed(tnds, '<MgmtTree', `${DOCTYPE} [<!ENTITY a "b">]>$&`), 'DOCTYPE'],
    ['a file that is cut off', tnds.slice(0, tnds.lastIndexOf('</Node>')), 'never closed'],
    ['a profile', PROFILE, 'this is not TNDS'],
    ['a device description', describeManagementObject(), 'device description'],
    [
      'another object',
      changed(tnds, 'user-profile:1.0', 'UE-config:1.0'),
      'this object is "urn:oma:mo:ext-3gpp-MCPTT-UE',
    ],
    ['an empty tree', mgmtTree([]), 'no node has a <DDFName>'],
    ['a wrong format', changed(tnds, '<int/>', '<bool/>'), 'MCPTTUserProfileIndex: its format is "bool"'],
    ['a repeated node', changed(tnds, '>AutoAnswer<', '>AutoCommence<'), 'AutoCommence: the node is repeated'],
    ['a repeated value', changed(tnds, '<Value>', '<Value/>$&'), 'Name: <Value> is repeated'],
    ['markup in a value', changed(tnds, '<Value>', '$&<b/>'), 'Name: <Value> holds elements'],
    ['nodes below a leaf', tndsWith({ ...USER, 'Common/ParticipantType/a': 1 }), 'ParticipantType: it has nodes'],
    ['a path without end', tndsWith({ ['a/'.repeat(100)]: 1 }), 'at most 64 steps'],
    ['a file beyond the limit', Buffer.alloc((32 << 20) + 1), 'at most 33554432 bytes'],
  ])('%s', (_, file, message) => {
    expect(() => importManagementObject(file)).toThrow(message);
  });
});
