import { userKey } from '../mc/identity.js';
import { SERVICES, type Service } from '../mc/services.js';
import type { PolicyName, Usage } from '../mc/usage.js';
import { messageOf, SettingsError } from '../runtime/errors.js';
import { isAddress, normalizeXui, type Address, type Collection } from '../xcap/address.js';
import { quote } from '../xcap/refusal.js';
import { percentDecode } from '../xcap/uri.js';
import { identitiesIn, type Caller } from './caller.js';
import { GROUP_SCOPES, SCOPES } from './claims.js';
import { Denied } from './denied.js';

/** `try` is a write that stores nothing. */
export type Action = 'read' | 'write' | 'try';
type Target = Address | Collection;

/**
 * What follows from the caller and the address alone. A collection counts as readable if some address in it could be.
 * It grants nothing that depends on stored content, to a group's member or to an operator of organisations:
 * documents/access.ts adds that.
 */
export interface Policy {
  allows(caller: Caller, action: Action, usage: Usage, target: Target): boolean;
  /** Throws `Denied`, without a look at whether the target exists. */
  authorize(caller: Caller, action: Action, usage: Usage, target: Target): void;
  /** Whether the target is in the caller's own directory, under any spelling. */
  readonly isOwner: (caller: Caller, target: Target) => boolean;
  readonly phoneDomains: readonly string[];
  /** The same text for all spellings of one user. */
  readonly keyOf: (identity: string) => string;
}

type Rule = (caller: Caller, target: Target, usage: Usage, keyOf: Policy['keyOf']) => boolean;

const server: Rule = ({ role }) => role === 'server';
const operatorOfAll: Rule = ({ operator }) => operator !== undefined && !operator.organisations;
const signedIn: Rule = ({ identities }) => Object.keys(identities).length > 0;
const isAmong = (identities: readonly string[], xui: string, keyOf: Policy['keyOf']): boolean =>
  identities.some((identity) => keyOf(identity) === keyOf(xui));
const owner: Rule = (caller, { xui }, { service }, keyOf) => hasIdentity(caller, xui, service, keyOf);
const groupOwner: Rule = ({ groupIdentities = [] }, { xui }, _, keyOf) => isAmong(groupIdentities, xui, keyOf);
const globalTree: Rule = (caller, target, ...rest) => !target.xui && signedIn(caller, target, ...rest);

// The XUI of a device may carry "sip:" in front while the document name does not.
const ofDevice: Rule = (caller, target, ...rest) =>
  signedIn(caller, target, ...rest) &&
  (!isAddress(target) || [target.name, `sip:${target.name}`].map(normalizeXui).includes(target.xui));

/** Who may act besides administrators. A user cannot write their own profile: it holds their permissions. */
const RULES: Readonly<Record<PolicyName, Readonly<Record<'read' | 'write', readonly Rule[]>>>> = {
  'user-profile': { read: [server, owner], write: [operatorOfAll] },
  'ue-config': { read: [owner, server, ofDevice], write: [] },
  'ue-init-config': { read: [], write: [] },
  'service-config': { read: [signedIn], write: [] },
  group: { read: [groupOwner, server], write: [groupOwner] },
  directory: { read: [owner, server], write: [] },
  'rfc4825-default': { read: [owner, globalTree], write: [owner] },
};

export function createPolicy(publicDocuments: readonly string[], phoneDomains: readonly string[] = []): Policy {
  const prefixes = publicDocuments.map(parsePrefix);
  const keyOf: Policy['keyOf'] = (identity) => userKey(identity, phoneDomains);

  // A device fetches its initial configuration before anyone has signed in.
  const isPublic = (usage: Usage, target: Target): boolean =>
    usage.policy === 'ue-init-config' || prefixes.some((prefix) => covers(prefix, target));

  const isGranted: Policy['allows'] = (caller, action, usage, target) => {
    if (caller.role === 'administrator') return true;
    if (action === 'write' && caller.operator?.readOnly) return false;
    const holds = (rule: Rule): boolean => rule(caller, target, usage, keyOf);
    const rules = RULES[usage.policy][action === 'read' ? 'read' : 'write'];
    return rules.some(holds) || (action !== 'write' && holds(operatorOfAll));
  };

  const allows: Policy['allows'] = (caller, action, usage, target) =>
    (inScope(caller, usage) && isGranted(caller, action, usage, target)) ||
    (action === 'read' && isPublic(usage, target));

  return {
    allows,
    authorize(caller, action, usage, target) {
      if (!allows(caller, action, usage, target)) throw denial(caller, action, usage);
    },
    isOwner: (caller, { xui }) => hasIdentity(caller, xui, undefined, keyOf),
    phoneDomains,
    keyOf,
  };
}

// On the path of every GET, so the list of identities is made only where it can change the answer.
function hasIdentity(caller: Caller, xui: string, service: Service | undefined, keyOf: Policy['keyOf']): boolean {
  const { identities, aliases } = caller;
  if (service ? identities[service] === xui : SERVICES.some((one) => identities[one] === xui)) return true;
  if (aliases?.includes(xui)) return true;
  return keyOf(xui).startsWith('tel:') && isAmong(identitiesIn(caller, service), xui, keyOf);
}

export function inScope({ role, scopes, groupIdentities }: Caller, { policy, service }: Usage): boolean {
  if (policy !== 'group') return service ? scopes.includes(service) : scopes.length > 0;
  // The scopes that export and back up every document also cover groups.
  return groupIdentities !== undefined || ((role === 'administrator' || role === 'operator') && scopes.length > 0);
}

/** It depends on nothing stored, so that it does not tell whether a document exists, or whose it is. */
export function denial(caller: Caller, action: Action, usage: Usage): Denied {
  if (caller.role === 'anonymous') return new Denied('no-credentials', 'Sign in: send a bearer token.');
  if (!inScope(caller, usage)) {
    const scope = usage.policy === 'group' ? GROUP_SCOPES.mcptt : SCOPES[usage.service ?? 'mcptt'];
    return new Denied('insufficient-scope', `The token lacks the scope ${scope}.`);
  }
  const verb = action === 'read' ? 'read' : 'write';
  return new Denied('forbidden', `This caller may not ${verb} here${boundsOf(caller, action)}. Ask an administrator.`);
}

function boundsOf({ operator }: Caller, action: Action): string {
  if (!operator) return '';
  if (operator.readOnly && action === 'write') return ': this operator only reads';
  const whose = operator.organisations ? ` of users of ${operator.organisations.map(quote).join(', ')}` : '';
  return action === 'read'
    ? `: this operator sees only the documents${whose}`
    : `: this operator changes only the profiles${whose}${whose && ', and moves no user in or out'}`;
}

/** Who may call a route: `read` any operator, `write` one who is not read-only, and administrators every one. */
export type Access = 'read' | 'write' | 'administrator';

/** For what is not a document: the operator API, the metrics and the rig. */
export function requireAccess({ role, operator }: Caller, access: Access): void {
  if (role === 'administrator') return;
  if (role === 'anonymous')
    throw new Denied('no-credentials', "Sign in: send an administrator's or an operator's bearer token.");
  if (access === 'administrator') throw new Denied('forbidden', 'This is for administrators.');
  if (!operator) throw new Denied('forbidden', 'This is for administrators and operators.');
  if (access === 'write' && operator.readOnly)
    throw new Denied('forbidden', 'This operator only reads. Ask an administrator.');
}

export function requireAdministrator(caller: Caller): void {
  requireAccess(caller, 'administrator');
}

function parsePrefix(prefix: string): string[] {
  try {
    const segments = prefix
      .replace(/^\/|\/$/g, '')
      .split('/')
      .map(percentDecode);
    return segments.map((segment, index) => (index === 2 && segments[1] === 'users' ? normalizeXui(segment) : segment));
  } catch (error) {
    throw new SettingsError(`auth.publicDocuments: ${messageOf(error)}`);
  }
}

function covers(prefix: readonly string[], target: Target): boolean {
  const collection = target.xui ? [target.auid, 'users', target.xui] : [target.auid, 'global'];
  if (!isAddress(target)) return prefix.slice(0, collection.length).every((segment, at) => segment === collection[at]);
  const path = [...collection, ...target.name.split('/')];
  return prefix.every((segment, at) => segment === path[at]);
}
