import { readFileSync } from 'node:fs';
import { messageOf, SettingsError } from '../runtime/errors.js';
import type { DigestSettings } from './settings.js';

/** In order of preference (RFC 7616 §3.7). */
export const ALGORITHMS = ['SHA-256', 'MD5'] as const;
export type Algorithm = (typeof ALGORITHMS)[number];

/** Each user's hash of `name:realm:password`, by algorithm. */
export type DigestUsers = Readonly<Record<Algorithm, ReadonlyMap<string, string>>>;

const LINE = /^(.+):([^:]+):([\da-f]{32}|[\da-f]{64})$/i;

/** Reads an htdigest file, in which a hash of 64 digits is SHA-256. Lines of other realms are passed over. */
export function readDigestUsers({ usersFile, realm }: DigestSettings): DigestUsers {
  const refuse = (reason: string): SettingsError => new SettingsError(`auth.digest.usersFile: ${usersFile}${reason}`);
  let text: string;
  try {
    text = readFileSync(usersFile, 'utf8');
  } catch (error) {
    throw refuse(` cannot be read (${messageOf(error)}). Make it with htdigest.`);
  }
  const users = { 'SHA-256': new Map<string, string>(), MD5: new Map<string, string>() };
  text.split('\n').forEach((padded, index) => {
    const line = padded.trim();
    if (!line || line.startsWith('#')) return;
    const [, user, itsRealm, hash] = LINE.exec(line) ?? [];
    if (!user || !hash)
      throw refuse(`:${index + 1}: write user:realm:hash, in UTF-8, with 32 or 64 hexadecimal digits.`);
    if (itsRealm === realm) users[hash.length === 64 ? 'SHA-256' : 'MD5'].set(user, hash.toLowerCase());
  });
  if (users['SHA-256'].size + users.MD5.size === 0) throw refuse(` has no user of the realm ${realm}. Add one.`);
  return users;
}
