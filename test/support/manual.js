import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { expect } from 'vitest';

export const table = (head, rows) =>
  [head, head.map(() => '-'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');

/** Expects each text between `<!-- name -->` and `<!-- /name -->` in a page of the manual. `vitest -u` puts it there. */
export async function expectTablesIn(name, texts) {
  const filepath = fileURLToPath(new URL(`../../docs/${name}`, import.meta.url));
  let page = readFileSync(filepath, 'utf8');
  for (const [marker, text] of Object.entries(texts)) {
    const between = new RegExp(`(?<=<!-- ${marker} -->)[^]*(?=<!-- /${marker} -->)`);
    expect(page).toMatch(between);
    page = page.replace(between, () => `\n\n${text}\n\n`);
  }
  await expect(await format(page, { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(filepath);
}
