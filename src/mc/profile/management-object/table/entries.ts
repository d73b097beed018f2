import { interior, ITEM, leaf, type NodeRule, type Particulars } from '../node.js';
import { octets, TEXT, URI, usage } from '../values.js';

export const REQUIRED = { required: true } as const;
export const TO_GROUP = ['UseCurrentlySelectedGroup', 'DedicatedGroup'];
export const TO_USER = ['LocallyDetermined', 'UsePreConfigured'];
export const GROUP_OCTETS = octets(3);
export const USER_OCTETS = octets(6);

export function uriEntry(name: string, clause: string, particulars: Particulars = {}): NodeRule {
  return leaf(name, clause, URI, { at: 'uri-entry', filler: '', ...particulars });
}

export function displayName(clause: string, particulars: Particulars = {}): NodeRule {
  return leaf('DisplayName', clause, TEXT, { at: 'display-name', ...particulars });
}

export function entryInfo(clause: string, allowed: readonly string[]): NodeRule {
  return leaf('Usage', clause, usage(allowed), { ...REQUIRED, at: '@entry-info' });
}

// TS 24.484 §8.3.2.7: the list's KMS holds for each user with a <uri-entry> and no KMS of their own.
export function peerKms(clause: string, particulars: Particulars = {}): NodeRule {
  const at = 'anyExt/PrivateCallKMSURI/PrivateCallKMSURI/uri-entry';
  return leaf('PrivateCallKMSURI', clause, URI, { at, orAt: [`uri-entry/../../${at}`], ...particulars });
}

/** The `<x>/Entry` of a list. `clauses` are those of these two nodes. */
export function listed(item: Particulars, leaves: NodeRule[], clauses: readonly string[] = []): NodeRule[] {
  const [itemClause = '', entryClause = ''] = clauses;
  return [interior(ITEM, itemClause, item, [interior('Entry', entryClause, { filler: '' }, leaves)])];
}
