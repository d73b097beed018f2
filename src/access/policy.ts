import type { PolicyName, Usage } from '../mc/usage.js';
import { messageOf, SettingsError } from '../runtime/errors.js';
import { isAddress, normalizeXui, type Address, type Collection } from '../xcap/address.js';
import { percentDecode } from '../xcap/uri.js';
import type { Caller } from './caller.js';
import { SCOPES } from './claims.js';
import { Denied } from './denied.js';

export type Action = 'read' | 'write';
type Target = Address | Collection;

/** A collection counts as readable if some address in it could be. */
export interface Policy {
  allows(caller: Caller, action: Action, usage: Usage, target: Target): boolean;
  /** Throws `Denied`, without a look at whether the target exists. */
  authorize(caller: Caller, action: Action, usage: Usage, target: Target): void;
}

type Rule = (caller: Caller, target: Target, usage: Usage) => boolean;

const server: Rule = ({ role }) => role === 'server';
const signedIn: Rule = ({ identities }) => Object.keys(identities).length > 0;
const owner: Rule = ({ identities }, { xui }, { service }) =>
  service ? identities[service] === xui : Object.values(identities).includes(xui);
const globalTree: Rule = (caller, target, usage) => !target.xui && signedIn(caller, target, usage);

// The XUI of a device may carry "sip:" in front while the document name does not.
const ofDevice: Rule = (caller, target, usage) =>
  signedIn(caller, target, usage) &&
  (!isAddress(target) || [target.name, `sip:${target.name}`].map(normalizeXui).includes(target.xui));

/** Who may act besides administrators. A user cannot write their own profile: it holds their permissions. */
const RULES: Readonly<Record<PolicyName, Readonly<Record<Action, readonly Rule[]>>>> = {
  'user-profile': { read: [owner, server], write: [] },
  'ue-config': { read: [owner, server, ofDevice], write: [] },
  'ue-init-config': { read: [], write: [] },
  'service-config': { read: [signedIn], write: [] },
  directory: { read: [owner, server], write: [] },
  'rfc4825-default': { read: [owner, globalTree], write: [owner] },
};

export function createPolicy(publicDocuments: readonly string[]): Policy {
  const prefixes = publicDocuments.map(parsePrefix);

  // A device fetches its initial configuration before anyone has signed in.
  const isPublic = (usage: Usage, target: Target): boolean =>
    usage.policy === 'ue-init-config' || prefixes.some((prefix) => covers(prefix, target));

  const inScope = ({ scopes }: Caller, { service }: Usage): boolean =>
    service ? scopes.includes(service) : scopes.length > 0;

  const allows: Policy['allows'] = (caller, action, usage, target) =>
    (inScope(caller, usage) &&
      (caller.role === 'administrator' || RULES[usage.policy][action].some((rule) => rule(caller, target, usage)))) ||
    (action === 'read' && isPublic(usage, target));

  return {
    allows,
    authorize(caller, action, usage, target) {
      if (allows(caller, action, usage, target)) return;
      if (caller.role === 'anonymous') throw new Denied('no-credentials', 'Sign in: send a bearer token.');
      if (!inScope(caller, usage)) {
        throw new Denied('insufficient-scope', `The token lacks the scope ${SCOPES[usage.service ?? 'mcptt']}.`);
      }
      throw new Denied('forbidden', `This caller may not ${action} here. Ask an administrator.`);
    },
  };
}

/** For what is not a document: the operator API, the metrics and the rig. */
export function requireAdministrator({ role }: Caller): void {
  if (role === 'anonymous') throw new Denied('no-credentials', "Sign in: send an administrator's bearer token.");
  if (role !== 'administrator') throw new Denied('forbidden', 'This is for administrators.');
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
