import { fileURLToPath } from 'node:url';

/** A file that ships with the package; the same from `src/` and from `dist/`. */
export function packageFile(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}
