import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { needs, skipUntil } from './needs.js';
import { OWNER, ownedFolder } from './postgres-cluster.js';

/** A real file system of 16 MB until the current test ends, which is skipped where this user may not mount one. */
export function smallDisk() {
  const mount = needs('mount');
  const folder = ownedFolder();
  const options = `size=16m,mode=0700,uid=${OWNER.uid ?? 0},gid=${OWNER.gid ?? 0}`;
  const mounted = spawnSync(mount, ['-t', 'tmpfs', '-o', options, 'tmpfs', folder]).status === 0;
  onTestFinished(() => {
    if (mounted) execFileSync('umount', ['--lazy', folder]);
    rmSync(folder, { recursive: true });
  });
  if (!mounted) skipUntil('be root, who may mount a small file system');
  const ballast = join(folder, 'ballast');
  writeFileSync(ballast, Buffer.alloc(14 << 20));
  return { folder, free: () => rmSync(ballast) };
}
