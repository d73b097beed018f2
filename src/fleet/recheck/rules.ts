import { createHash } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { packageFile } from '../../runtime/package-file.js';
import { packageVersion } from '../../runtime/version.js';

let ofRelease: Promise<string> | undefined;

/** Differs whenever the verdict on a stored document might. */
export async function fingerprintOf(settings: unknown): Promise<string> {
  const release = await (ofRelease ??= hashRules());
  return createHash('sha256').update(release).update(JSON.stringify(settings)).digest('hex').slice(0, 32);
}

// The rules themselves, because an install from git changes them without a new version number.
async function hashRules(): Promise<string> {
  const hash = createHash('sha256').update(packageVersion());
  for (const folder of ['schemas', 'dist/mc'].map((name) => packageFile(name))) {
    const files = (await readdir(folder, { recursive: true })).filter((file) => /\.(xsd|js)$/.test(file));
    for (const file of files.sort()) hash.update(await readFile(join(folder, file)));
  }
  return hash.digest('hex');
}
