import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scan } from './scanner.js';
import { attributeOf, childrenNamed } from './tree.js';

/** The names of the global elements of an XSD, and of those that it includes. */
export function globalElements(file: string): string[] {
  const schema = scan(readFileSync(file, 'utf8'));
  const values = (child: string, attribute: string): string[] =>
    childrenNamed(schema, child).flatMap((element) => attributeOf(element, attribute)?.value ?? []);
  const included = values('include', 'schemaLocation').flatMap((location) =>
    globalElements(join(dirname(file), location)),
  );
  return [...values('element', 'name'), ...included];
}
